// A club that gives each member one credential, in exchange for an invitation code.
//
//   attesta serve --config examples/issuer/members.mjs
//   node examples/issuer/join.mjs http://127.0.0.1:8080 example-code-1
import { defineType, RefusedError } from 'attesta/issuer';

// Yours would be a query. The codes are secrets, so real ones are long and random.
const invitations = new Map([
  ['example-code-1', { number: 1, level: 'gold', since: new Date('2019-04-01') }],
  ['example-code-2', { number: 2, level: 'silver', since: new Date('2024-09-15') }],
]);

const member = defineType({
  name: 'member',
  description: 'Get your membership credential.',
  validForDays: 365,
  unique: { by: 'number', moveAfterDays: 30 },
  attributes({ proposed }) {
    const found = invitations.get(proposed.code);
    if (found === undefined) throw new RefusedError('DENIED', 'that invitation code is not known');
    return found;
  },
});

export default { types: [member] };
