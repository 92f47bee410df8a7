// Runs in the browser, sent there as its own source text: it may use nothing from outside its function.

/** The little of Swagger UI's state, an Immutable.js map, that is used here. */
interface State {
  clear(): State;
  delete(key: string): State;
}

type Resolver = (spec: unknown, path: unknown, settings: object) => unknown;
type SetResponse = (path: string, method: string, response: unknown) => unknown;

interface System {
  fn: { resolveSubtree: Resolver };
  React: { createElement(type: unknown, props: object, ...children: unknown[]): unknown };
  getSystem(): { specSelectors: { requestFor(path: string, method: string): unknown } };
}

/** Whether the page shows a document, or only a stand-in for one. */
export type Phase = 'loading' | 'failed' | 'shown';

/** What the page changes in Swagger UI. It adds the action `sieveActions.forget`. */
export function sievePlugin(system: System, page: () => { phase: Phase; ownCopy: string | undefined }): object {
  const { resolveSubtree } = system.fn;
  const FORGET = 'sieve_forget';
  /** What the reader has typed, sent and got back, and the parts of the document that were opened. */
  const OF_THE_READER = ['meta', 'requests', 'mutatedRequests', 'responses', 'resolvedSubtrees'];

  /** Swagger UI would fetch what a remote `$ref` names. Its 3.1 resolver does not mark such requests, so it is wrapped. */
  const offline: Resolver = (spec, path, settings) => {
    const requestInterceptor = (): never => {
      throw new Error('This page does not fetch references to other documents.');
    };
    return resolveSubtree(spec, path, { ...settings, requestInterceptor });
  };

  /** The answer to a request that has been forgotten, because its reader has logged out, is dropped. */
  const setResponse =
    (original: SetResponse): SetResponse =>
    (path, method, response) =>
      system.getSystem().specSelectors.requestFor(path, method) ? original(path, method, response) : undefined;

  /** A stand-in has no operations, and Swagger UI would say that the API has none. */
  const operations = (original: unknown) => (props: object) => {
    if (page().phase === 'shown') return system.React.createElement(original, props);
    return page().phase === 'loading' ? system.React.createElement('p', { role: 'status' }, 'Loading…') : null;
  };

  /** The link under the title. */
  const InfoUrl = (original: unknown) => (props: { url: string }) => {
    const { createElement } = system.React;
    const href = page().ownCopy;
    if (!href) return createElement(original, props);
    return createElement(
      'a',
      { className: 'link', href, target: '_blank' },
      createElement('span', { className: 'url' }, ` ${props.url}`),
    );
  };

  const clearAll = { reducers: { [FORGET]: (state: State) => state.clear() } };
  return {
    fn: { resolveSubtree: offline },
    wrapComponents: { operations, InfoUrl },
    statePlugins: {
      sieve: { actions: { forget: () => ({ type: FORGET }) } },
      spec: {
        reducers: { [FORGET]: (state: State) => OF_THE_READER.reduce((rest, key) => rest.delete(key), state) },
        wrapActions: { setResponse },
      },
      // Request bodies and server variables; and error messages.
      oas3: clearAll,
      err: clearAll,
    },
  };
}
