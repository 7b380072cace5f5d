/** What an attribute's name says about its value, whatever its case and punctuation. */

const EXPIRY =
  '(?:dateof)?expir(?:y|es|ation|e)(?:date|time|at|on)?|exp(?:date)?|(?:valid|good)(?:until|till?|to|thru|through)(?:date)?|notafter';
const ONLY_EXPIRY = new RegExp(`^(?:${EXPIRY})$`);
const HINT_OF_EXPIRY = /expir|valid(?:until|till?|to$|thru|through)|validity(?:end|to|until)/;
const BIRTH =
  /^(?:dob|birth|born(?:on|at)?)$|birth(?:date|day)$|dateofbirth$|^(?:geburtsdatum|date(?:de)?naissance|fecha(?:de)?nacimiento)$/;

function letters(key = ''): string {
  return key.toLowerCase().replace(/[\s_.-]/g, '');
}

function lastWord(key = ''): string {
  return letters(key.split(/[\s_.-]+|(?<=[a-z])(?=[A-Z])/).at(-1));
}

/** The names that set the end of a credential's validity. */
export function endsValidity(key: string): boolean {
  return ['validuntil', 'expirationdate'].includes(letters(key));
}

export function startsValidity(key: string): boolean {
  return letters(key) === 'validfrom';
}

/** A name such as `expires`, which does not say what it is that expires. */
export function isBareExpiry(key: string): boolean {
  return ONLY_EXPIRY.test(letters(key));
}

export function namesExpiry(path: readonly string[]): boolean {
  const ending = letters(path.slice(-2).join(''));
  const key = letters(path.at(-1));
  return (
    isBareExpiry(key) ||
    HINT_OF_EXPIRY.test(key) ||
    /^(?:expir\w+(?:date|at|\d+)|validity(?:end|to|until)|enddate)$/.test(ending)
  );
}

export function namesBirth(path: readonly string[]): boolean {
  const key = path.at(-1);
  return (
    BIRTH.test(letters(key)) ||
    lastWord(key) === 'dob' ||
    letters(path.slice(-2).join('')) === 'birthdate'
  );
}

export function namesDate(path: readonly string[]): boolean {
  const key = path.at(-1);
  return namesBirth(path) || lastWord(key) === 'date' || letters(key).startsWith('dateof');
}
