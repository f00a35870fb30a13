namespace SymNmf.Exports;

internal enum Stage
{
    Search,
    Iteration,
}

internal enum Part
{
    Factor,
    History,
    FeatureFactor,
}

/// <summary><c>symnmf_progress</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Progress
{
    public nuint Size;
    public Stage Stage;
    public int Run;
    public int Iteration;
    public int IsSketched;
    public double Share;
    public double Residual;
    public double Seconds;
}

/// <summary><c>symnmf_result</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ResultHead
{
    public nuint Size;
    public ModelKind Kind;
    public int Items;
    public int Rank;
    public int Clusters;
    public int Iterations;
    public StopReason StopReason;
    public int HasFactor;
    public int IsCountClear;
    public double Residual;
    public double Seconds;
    public double FeatureWeight;
    public int* Labels;
    public double* Strengths;
    public int* Columns;
    public byte* Update;
    public byte* Sketch;
    public byte* Init;
    public byte* Notes;
    public byte* Similarity;
    public int Levels;
    public int* LevelClusters;
    public int* LevelLabels;
}

/// <summary><c>symnmf_model</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ModelHead
{
    public nuint Size;
    public ModelKind Kind;
    public int Items;
    public int Clusters;
    public int Columns;
    public int* Labels;
}
