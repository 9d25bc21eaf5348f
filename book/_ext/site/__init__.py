"""What the book adds to its web pages: numbers, boxes, downloads and old addresses."""
