/** A page's code fences, as steps to take in order. docs.test.ts describes them. */
import { marked } from 'marked';
import ts from 'typescript';

/** Rewrites `expression; // => literal` as a call of `__check`. The lines stay where they are. */
function withChecks(code) {
  const file = ts.createSourceFile('sample.ts', code, ts.ScriptTarget.Latest);
  const edits = [];
  const visit = (node) => {
    ts.forEachChild(node, visit);
    const value = ts.isExpressionStatement(node)
      ? node.expression
      : ts.isVariableStatement(node) && node.declarationList.declarations[0].initializer;
    const literal = value && /^\s*\/\/ => (.*)/.exec(code.slice(node.end))?.[1];
    if (!literal) return;
    const isLog = ts.isCallExpression(value) && value.expression.getText(file) === 'console.log';
    const checked = isLog ? value.arguments[0] : value;
    const { line } = file.getLineAndCharacterOfPosition(node.end);
    edits.push(
      [checked.getStart(file), '__check('],
      [checked.end, `, ${literal.replace(/\s\/\/.*/, '')}, ${line + 1})`],
    );
  };
  visit(file);
  if (edits.length !== 2 * (code.match(/\/\/ => /g) ?? []).length) {
    throw new Error(`A '// =>' comment follows no expression:\n${code.trim()}`);
  }
  return edits
    .sort(([a], [b]) => b - a)
    .reduce((text, [at, insert]) => text.slice(0, at) + insert + text.slice(at), code);
}

function commandsOf(text, language) {
  const joined = text.replace(/\\\n\s*/g, '');
  const blocks = language === 'console' ? joined.split(/^\$ /m).slice(1) : joined.split('\n');
  return blocks.map((block) => {
    const [command, ...output] = block.split('\n');
    return { command: command.replace(/(^|\s+)#.*/, '').trim(), output };
  });
}

const languages = { typescript: 'ts', javascript: 'js', bash: 'sh', shell: 'sh' };
const knownWords = /^(continued|browser|no-run|file=[\w./-]+)$/;

export function stepsOf(markdown) {
  const steps = [];
  let searched = 0;
  marked.walkTokens(marked.lexer(markdown), (token) => {
    if (token.type !== 'code' || !token.lang) return;
    const [given, ...words] = token.lang.split(/\s+/);
    const language = languages[given] ?? given;
    searched = markdown.indexOf(`\`\`\`${token.lang}\n`, searched) + 1;
    const line = markdown.slice(0, searched).split('\n').length + 1;
    const unknown = words.find((word) => !knownWords.test(word));
    if (unknown) throw new Error(`Line ${line - 1}: a fence cannot be marked '${unknown}'.`);
    const file = words.find((word) => word.startsWith('file='))?.slice(5);
    const isRun = !words.includes('no-run');

    if (file) steps.push({ line, file, text: `${token.text}\n` });
    else if (language === 'sh' || language === 'console') {
      for (const command of commandsOf(token.text, language)) {
        steps.push({ line, isRun, ...command });
      }
    } else if (language === 'ts' || language === 'js') {
      const index = words.includes('continued') ? steps.findLastIndex((step) => step.code) : -1;
      const before = steps[index];
      // What is never run still gets its names from the sample before it, which stays a step.
      if (before && (isRun || !before.isRun)) steps.splice(index, 1);
      const start = before?.code ?? '';
      // Padded, so that line numbers in errors are the page's.
      const code = start + '\n'.repeat(line - start.split('\n').length) + token.text;
      steps.push({
        line,
        code,
        checked: withChecks(code),
        sample: `sample-${line}.${language}`,
        isRun: isRun && (before?.isRun ?? true),
        isBrowser: words.includes('browser') || before?.isBrowser,
      });
    }
  });
  return steps;
}
