// Piscina loads its file with `require`, and Node aborts the process if a thread is ended while it requires an ES
// module. So this file is CommonJS, and imports the real one.
export = import(process.argv[2]).then((worker: { default: unknown }) => worker.default);
