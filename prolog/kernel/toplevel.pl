% Scryer insists on a top level. The worker has none.
:- module('$toplevel', []).
