function [labels, memberships] = symnmf_predict(file, X, varargin)
%SYMNMF_PREDICT Labels new items with the cluster numbers of a saved model.
%   LABELS = SYMNMF_PREDICT(FILE, X) gives each row of X a cluster, or 0 if it is unlike anything seen. FILE comes
%   from SYMNMF_CLUSTER(..., 'model', FILE), or from the tool, .NET, Python or C. For a graph, a row holds a new
%   vertex's weights to the known ones. Each call reads the file, so pass many rows at once.
%
%   [LABELS, MEMBERSHIPS] = SYMNMF_PREDICT(...) also gives each row's share in each cluster.
%   The options are 'threads' and 'memory_limit'.
%
%   See also SYMNMF_CLUSTER.
if nargout < 2
    labels = symnmf_mex('predict', X, file, varargin{:});
else
    [labels, memberships] = symnmf_mex('predict', X, file, varargin{:});
end
end
