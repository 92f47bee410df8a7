import { Validator } from '@seriousme/openapi-schema-validator';

const validator = new Validator();

/** Checks a description, as JSON text, against the schema of its OpenAPI version. */
export const validate = (text) =>
  validator.validate(JSON.parse(text)).catch((error) => ({ valid: false, errors: error.message }));
