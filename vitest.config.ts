import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 60_000, isolate: false };

export default defineConfig({
  test: {
    projects: [
      { test: { ...shared, name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/external/**'] } },
      {
        test: {
          ...shared,
          name: 'external',
          include: ['test/external/**/*.test.ts'],
          testTimeout: 600_000,
          hookTimeout: 120_000,
        },
      },
    ],
  },
});
