/** Holds flags for clients that cannot pass any. */
export const FLAGS_VARIABLE = "STAGESAT_FLAGS";

/** For the entry and the supervisor, which decide before the flags are read. */
export const mentionsFlag = (flag: string): boolean =>
  process.argv.some((argument) => argument.startsWith(flag)) || !!process.env[FLAGS_VARIABLE]?.includes(flag);
