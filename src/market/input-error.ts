/** Bad usage or input. The command line prints the message alone and exits 2, so it names the place and the cause. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** Runs `read`, and puts the file's name, or another place, before what it complains of. */
export function inFile<R>(file: string, read: () => R): R {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}
