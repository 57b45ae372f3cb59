declare module "fengari" {
  type State = { readonly brand: "lua_State" };

  const fengari: {
    to_luastring(text: string): Uint8Array;
    lua: {
      LUA_OK: number;
      lua_pcall(L: State, args: number, results: number, handler: number): number;
      lua_pushnumber(L: State, value: number): void;
      lua_pushvalue(L: State, index: number): void;
      lua_tojsstring(L: State, index: number): string;
      lua_tonumber(L: State, index: number): number;
    };
    lauxlib: { luaL_newstate(): State; luaL_loadstring(L: State, source: Uint8Array): number };
    lualib: { luaL_openlibs(L: State): void };
  };
  export default fengari;
}
