import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    // The install tests need the npm registry and a commit to install from, so they run apart.
    include:
      mode === "install" ? ["test/install/*.test.ts"] : ["src/**/*.test.ts", "test/*.test.ts", "test/page/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    // Generous, because speed is the benchmark's business: these only end a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
  },
}));
