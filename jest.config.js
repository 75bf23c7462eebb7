module.exports = {
  roots: ['<rootDir>/spec'],
  testMatch: ['**/*.spec.js'],
  modulePathIgnorePatterns: ['/fixtures/'],
  // Specs run against the built package; only a direct import of a tool's source is compiled here.
  transform: {
    '/src/.+\\.ts$': [
      'babel-jest',
      {
        babelrc: false,
        configFile: false,
        presets: ['@babel/preset-typescript'],
        plugins: ['@babel/plugin-transform-modules-commonjs'],
      },
    ],
  },
  testTimeout: 60000,
  // Jest's default leaves a core idle, which doubles the time on a two-core machine.
  maxWorkers: '100%',
  // Workers keep what earlier spec files left, and forced collections and heap snapshots then take minutes.
  workerIdleMemoryLimit: '250MB',
};
