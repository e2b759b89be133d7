// Reads a JSON list of {name, text} and prints what Docusaurus makes of each page.
const fs = require('fs');
const {createRequire} = require('module');

const load = createRequire(`${process.cwd()}/`);
const internal = (name, file) => load(load.resolve(name).replace(/index\.js$/, file));
const {compileToJSX} = internal('@docusaurus/mdx-loader', 'utils.js');
const {validateDocFrontMatter} = internal('@docusaurus/plugin-content-docs', 'frontMatter.js');
const {validateConfig} = load('@docusaurus/core/lib/server/configValidation');
const {DEFAULT_PARSE_FRONT_MATTER} = load('@docusaurus/utils');

let facts;
let pages = 0;

function anchors(node) {
  if (node.type === 'heading' && node.depth > 1) facts.anchors.push(node.data.id);
  node.children?.forEach(anchors);
}

function links(node) {
  if (['link', 'image', 'definition'].includes(node.type)) {
    facts.links.push(node.url);
    // No file is there, and Docusaurus would look for it.
    if (node.type === 'image' || /^$|^@site/.test(node.url)) node.url = 'https://example.org/';
  }
  if (node.name === 'InLink') {
    const href = node.attributes.findLast((attribute) => attribute.name === 'href');
    if (typeof href?.value === 'string') facts.links.push(href.value);
  }
  node.children?.forEach(links);
}

const markdown = {format: 'detect'};
const options = {
  siteDir: process.cwd(),
  staticDirs: [],
  admonitions: true,
  markdownConfig: validateConfig({title: 'T', url: 'https://example.org', baseUrl: '/', markdown}, '').markdown,
  beforeDefaultRemarkPlugins: [() => links],
  remarkPlugins: [() => anchors],
};

async function judge({name, text}) {
  facts = {verdict: 'front-matter-syntax', anchors: [], links: []};
  try {
    // gray-matter remembers a text that failed as one that is empty, so no two may be equal.
    const {frontMatter} = await DEFAULT_PARSE_FRONT_MATTER({fileContent: `${text}\n${pages++}`});
    if (typeof frontMatter !== 'object' || Array.isArray(frontMatter)) throw new Error('no keys');
    facts.data = frontMatter;
    facts.verdict = 'front-matter-schema';
    // The docs plugin makes this one check itself, right after the validation.
    if (validateDocFrontMatter(frontMatter).id?.includes('/')) throw new Error('a slash in the id');
    facts.verdict = 'mdx-syntax';
    const filePath = `${process.cwd()}/docs/${name}`;
    await compileToJSX({filePath, fileContent: text, frontMatter, options, compilerName: 'server'});
    return {...facts, verdict: 'compiles'};
  } catch (error) {
    return {verdict: facts.verdict, reason: String((error.cause ?? error).message).split('\n')[0]};
  }
}

(async () => {
  const results = [];
  console.error = console.warn = () => {};
  for (const page of JSON.parse(fs.readFileSync(0, 'utf8'))) results.push(await judge(page));
  fs.writeFileSync(process.argv[2], JSON.stringify(results));
})();
