"""The variables that a page has without importing them, while Node.js renders it."""

PAGE = ("frontMatter", "contentTitle", "toc", "assets", "props")
"""From MDX and Docusaurus."""

_LANGUAGE = """
AggregateError Array ArrayBuffer Atomics BigInt BigInt64Array BigUint64Array Boolean DataView Date Error EvalError
FinalizationRegistry Float16Array Float32Array Float64Array Function Infinity Int16Array Int32Array Int8Array Intl
Iterator JSON Map Math NaN Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Set SharedArrayBuffer
String Symbol SyntaxError TypeError URIError Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap WeakRef
WeakSet WebAssembly arguments decodeURI decodeURIComponent encodeURI encodeURIComponent escape eval globalThis
isFinite isNaN parseFloat parseInt undefined unescape
"""
_NODE = """
AbortController AbortSignal Blob BroadcastChannel Buffer CompressionStream Crypto CryptoKey CustomEvent DOMException
DecompressionStream Event EventTarget File FormData Headers MessageChannel MessageEvent MessagePort Performance
PerformanceObserver ReadableStream Request Response SubtleCrypto TextDecoder TextDecoderStream TextEncoder
TextEncoderStream TransformStream URL URLSearchParams WebSocket WritableStream atob btoa clearImmediate clearInterval
clearTimeout console crypto fetch global navigator performance process queueMicrotask setImmediate setInterval
setTimeout structuredClone
"""
_BUNDLER = "require module exports __dirname __filename __webpack_public_path__ _components MDXContent MDXLayout"

PLATFORM = frozenset([*PAGE, *f"{_LANGUAGE} {_NODE} {_BUNDLER}".split()])
BROWSER = ("window", "document", "location", "history", "localStorage", "sessionStorage", "alert", "screen", "self")
"""The best known of those that only a browser has."""
