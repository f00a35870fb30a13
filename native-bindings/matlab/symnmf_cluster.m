function [labels, info] = symnmf_cluster(X, k, varargin)
%SYMNMF_CLUSTER Clusters the vertices of a graph, points, or documents.
%   LABELS = SYMNMF_CLUSTER(X, K) gives each row of X a cluster from 1 to K, or 0 where none covers it. With K = []
%   the number is chosen. A square X is a graph, any other sparse X is term counts, and any other dense X is points.
%
%   [LABELS, INFO] = SYMNMF_CLUSTER(X, K, NAME, VALUE, ...) takes the options of SYMNMF, and
%     'as'              'graph', 'points' or 'documents', to say what X is
%     'neighbors', 'similarity', 'standardize'     how points or documents become a graph
%     'features'        a row for each vertex of a graph, to cluster on as well
%     'start_labels'    an earlier clustering to improve, with 0 where unknown
%     'model'           a file to save the fit in, for SYMNMF_PREDICT
%   These each add a field of the same name to INFO:
%     'memberships'     true, or a threshold below 1: overlapping clusters, sparse, with rows that sum to 1
%     'tree'            true: how the clusters nest, as LINKAGE gives it, with clusters for leaves
%     'cut'             smaller numbers of clusters: a column of labels for each, from the tree
%     'split'           [CLUSTER] or [CLUSTER PARTS]: the labels when that cluster is split
%     'top_terms'       a count: for each cluster, the columns that describe it, best first, and then 0
%     'modularity'      true
%
%   INFO also has H, which is sparse if the graph is, and the fields that SYMNMF gives.
%
%   See also SYMNMF, SYMNMF_PREDICT.
if nargin < 2, k = []; end
if nargout < 2
    labels = symnmf_mex('cluster', X, k, varargin{:});
else
    [labels, info] = symnmf_mex('cluster', X, k, varargin{:});
end
end
