"""One reader of linework: strokes, fills and text from any format become rooms."""
