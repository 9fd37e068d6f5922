// tsc finds undefined names, so no list of the browser's globals is needed here.
const checks = `array-callback-return eqeqeq no-constant-binary-expression no-dupe-keys
  no-duplicate-imports no-else-return no-eval no-fallthrough no-implied-eval no-self-compare
  no-unreachable no-unsafe-optional-chaining no-unused-vars no-useless-assignment no-useless-escape
  no-var prefer-const`.split(/\s+/);
const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  {
    rules: {
      ...Object.fromEntries(checks.map((name) => [name, "error"])),
      "no-restricted-properties": ["error", ...markup.map((property) => ({ property, message: "Users' text must stay text." }))],
    },
  },
];
