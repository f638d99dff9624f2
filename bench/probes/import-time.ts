// Prints the milliseconds from the start of the import until the back end is ready.
const start = performance.now();
const { backend } = await import('lanewise');
backend();
console.log(performance.now() - start);
