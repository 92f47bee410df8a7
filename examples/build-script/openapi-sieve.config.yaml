# yaml-language-server: $schema=../../dist/config.schema.json
# For build.js, or without code: npx openapi-sieve build --config <this file>
input: ../../fixtures/shop.yaml
rules: { strict: true }
documents:
  public: { output: out/public.yaml, rules: { optIn: true, version: v2 } }
  partner: { output: out/partner.yaml, rules: { audiences: [partner], version: v2 } }
split: { by: version, outDir: out }
