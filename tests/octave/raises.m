function raises(identifier, text, action)
% Fails unless the action raises this error, with this text in its message.
try
    action();
catch failure
    assert(failure.identifier, identifier);
    assert(~isempty(strfind(failure.message, text)), failure.message);
    return
end
error('no error from %s', func2str(action));
end
