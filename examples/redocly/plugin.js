// A decorator for Redocly's `bundle`. Its options are our rules.
import { copyDocument, filter } from 'openapi-sieve';

// Redocly adds its own `severity` to the options.
const sieve = (options) => ({
  Root: {
    leave(root) {
      const rules = Object.fromEntries(Object.entries(options).filter(([key]) => key !== 'severity'));
      const filtered = copyDocument(filter(root, rules), { numbers: 'plain' });
      for (const key of Object.keys(root)) delete root[key];
      Object.assign(root, filtered);
    },
  },
});

export default () => ({ id: 'sieve', decorators: { oas2: { filter: sieve }, oas3: { filter: sieve } } });
