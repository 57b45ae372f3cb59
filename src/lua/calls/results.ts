// How every function returns, whether compiled, interpreted or native. Its first result, or nil, is the return value.
// `vm.count` says how many there are, and the others lie in `vm.results` from index 1 until the next call.
// Or it returns UNWIND, and `vm.unwinding` says why.
import { NIL, type Value } from "../values.js";
import type { Vm } from "../vm.js";

export const UNWIND: unique symbol = Symbol("unwind");

export type Returned = Value | typeof UNWIND;

/** Unlike a literal, this never makes an array of bare numbers, which a shared function would first have to convert. */
export function listOf(...values: Value[]): Value[] {
  return values;
}

export function afterFirst(values: readonly Value[]): Value[] {
  return values.length < 2 ? listOf() : values.length === 2 ? listOf(values[1]) : values.slice(1);
}

/** It may use `first` up. */
export function joined(first: Value[], rest: readonly Value[]): readonly Value[] {
  if (first.length === 0) return rest;
  for (let i = 0; i < rest.length; i++) first.push(rest[i]);
  return first;
}

export function returnOne(vm: Vm, value: Value): Value {
  vm.count = 1;
  return value;
}

export function returnAll(vm: Vm, values: readonly Value[]): Value {
  const { results } = vm;
  for (let i = 1; i < values.length; i++) results[i] = values[i];
  vm.count = values.length;
  return values.length > 0 ? values[0] : NIL;
}

/** Returns `extra`, and then all the results of the call that has just returned `first`. */
export function returnAfter(vm: Vm, extra: Value, first: Value): Value {
  const { results } = vm;
  for (let i = vm.count++; i > 1; i--) results[i] = results[i - 1];
  results[1] = first;
  return extra;
}

/** All the results of the call that has just returned `first`. */
export function resultList(vm: Vm, first: Value): Value[] {
  if (vm.count === 1) return listOf(first);
  const values = vm.results.slice(0, vm.count);
  if (vm.count > 0) values[0] = first;
  return values;
}
