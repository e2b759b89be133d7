// A made-up standard for describing maps, laid out like ISBDM.
export default {
  title: 'Describing maps',
  url: 'https://example.org',
  baseUrl: '/maps/',
  trailingSlash: false,
  customFields: {
    elementDefaults: {uri: 'https://example.org/maps/elements'},
  },
  presets: [['classic', {docs: {}, blog: false}]],
};
