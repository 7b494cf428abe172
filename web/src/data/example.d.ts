// build.js supplies it: each file of examples/cycle-works, by name.
declare const EXAMPLE_FILES: Record<string, string>;
