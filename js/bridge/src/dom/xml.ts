// The XML parser behind `DOMParser`.
export { parseXml } from '@rgrove/parse-xml';
