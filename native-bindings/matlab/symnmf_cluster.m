function [labels, info] = symnmf_cluster(X, k, varargin)
%SYMNMF_CLUSTER Clusters the vertices of a graph, points, or documents.
%   LABELS = SYMNMF_CLUSTER(X, K) gives each row of X a cluster from 1 to K, or 0 where none covers it. With K = []
%   the number is chosen. A square X is a graph, any other sparse X is term counts, and any other dense X is points.
%   An embedding of class int8 is not widened, and the work is in single precision.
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
%     'stability'       true: whether to believe the clusters, from 0 to 1, in the fields overall, clusters and is_low,
%                       or [] for a hypergraph. It takes extra time, and if low warns with symnmf:lowStability
%
%   INFO also has the fields that SYMNMF gives, and
%     H                 the factor, which is sparse if the graph is
%     similarity        how points or documents became a graph, such as 'embedding'
%     levels            if the default method chose K: that and up to three other natural numbers of clusters
%     level_labels      a column of labels for each of those
%
%   See also SYMNMF, SYMNMF_PREDICT.
if nargin < 2, k = []; end
if nargout < 2
    labels = symnmf_mex('cluster', X, k, varargin{:});
else
    [labels, info] = symnmf_mex('cluster', X, k, varargin{:});
end
end
