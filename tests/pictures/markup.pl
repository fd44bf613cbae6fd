% Text that means something in HTML, SVG or DOT: </script><script>alert(0)</script> <!-- @@data@@
all(A, B, C, D, E, F) :- text(1, A), text(2, B), text(3, C), text(4, D), text(5, E), '</title>\\"'(F).

text(1, '</script><img src=x onerror=alert(1)>').
text(2, '"]; a -> b [label="\\N &amp; ]]>').
text(3, '=1+1 @@script@@ \\').
text(4, 'bell\a\x202e\ line\n').
text(5, "日本語のテキスト é 🙂").

'</title>\\"'(<).
