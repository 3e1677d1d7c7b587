"""The wide-stencil schemes of Benamou and Froese."""
