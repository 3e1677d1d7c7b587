// Records when the page has first painted its content: the cells, or the empty page's one word.
const look = () => {
  const idle = window.Bokeh?.documents?.[0]?.is_idle;
  const cells = idle && Bokeh.documents[0].get_model_by_name("cells");
  const painted = () => Bokeh.index.find_one(cells)?.plot_view.frame.bbox.width > 0;
  if (idle && (location.pathname === "/empty" || (cells && painted()))) requestAnimationFrame(() => (window.firstPicture = performance.now()));
  else setTimeout(look, 5);
};
look();
