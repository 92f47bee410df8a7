# npx @redocly/cli bundle ../../fixtures/shop.yaml
plugins: [./plugin.js]
decorators:
  sieve/filter: { audiences: [partner], strict: true }
