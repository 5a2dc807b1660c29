const shared = {
  testEnvironment: "node",
  extensionsToTreatAsEsm: [".ts", ".tsx"],
  transform: {
    "\\.tsx?$": [
      "@swc/jest",
      {
        jsc: {
          target: "es2022",
          experimental: { keepImportAttributes: true },
          transform: { react: { runtime: "automatic" } },
        },
      },
    ],
  },
};

export default {
  testTimeout: 120_000,
  projects: [
    {
      ...shared,
      displayName: "unit",
      testMatch: ["<rootDir>/test/**/*.test.{ts,tsx}"],
      testPathIgnorePatterns: ["<rootDir>/test/conformance/"],
    },
    // Needs ../shared and the real assemblers, linkers and browser; see .ci/run.
    {
      ...shared,
      displayName: "conformance",
      testMatch: ["<rootDir>/test/conformance/**/*.test.ts"],
    },
  ],
};
