function pointer = pointerOf(object, expected)
% The C handle of an object. One of another class would be misread by the library.
if ~isa(object, expected)
    error('sivf:argument', 'expected a %s, not a %s', expected, class(object));
end
pointer = object.held();
end
