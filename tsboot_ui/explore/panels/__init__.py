"""Parts of pages: widgets in, charts and sentences out."""
