// Runs after `npm test`, so that its notice is the last thing printed.
import { pythonLack } from './python.ts';

const RULE = '!'.repeat(100);

if (pythonLack !== undefined)
  console.error(`${RULE}
THE COMPARISONS WITH NUMPY AND SCIPY WERE SKIPPED: ${pythonLack}
To run them: python3 -m pip install -r test/support/requirements.txt
${RULE}`);
