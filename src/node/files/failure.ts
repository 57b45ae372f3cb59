import { EcsError, messageOf } from "../../core/errors.js";

/** A file that could not be read or written, as opposed to a mistake in one. */
export class FileError extends EcsError {}

const REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EBADF: "it is not open for that",
  EDQUOT: "the disk quota is used up",
  EEXIST: "a file stands where a folder is needed",
  EFBIG: "the file would be larger than the system allows",
  EIO: "the device reported an error",
  EISDIR: "it is a folder",
  ELOOP: "its links lead in a circle",
  EMFILE: "too many files are open",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "there is no such file",
  ENOSPC: "no space is left on the device (the disk is full)",
  ENOTDIR: "a file stands where a folder is needed",
  ENXIO: "it is not a regular file",
  EPERM: "permission denied",
  EROFS: "the disk is read-only",
  ERR_INVALID_ARG_VALUE: "that is not a valid path",
};

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** Says in plain words why `action`, such as "read main.lua", failed. */
export function cannot(action: string, cause: unknown): FileError {
  if (cause instanceof FileError) return cause;
  return new FileError(`cannot ${action}: ${REASONS[codeOf(cause) ?? ""] ?? messageOf(cause)}`, { cause });
}
