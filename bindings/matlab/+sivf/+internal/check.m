function check(status)
% Turns a status into an error.
if status ~= 0
    kinds = {'argument', 'limit', 'resources', 'io', 'format', 'missingData', 'accuracy', 'internal', 'cancelled'};
    [value] = sivf.internal.invoke('sivf_last_error');
    error(['sivf:' kinds{min(status, numel(kinds))}], '%s', value);
end
end
