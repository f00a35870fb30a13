namespace SymNmf;

internal sealed record Tuning
{
    public static Tuning Default { get; } = new();

    public double SmallShare { get; init; } = 0.1;
    public double FloorRatio { get; init; } = 5;
    public int Floors { get; init; } = 3;
    public double LargestFloor { get; init; } = 0.3;
    public double UsefulShare { get; init; } = 0.02;
    public double CutPreference { get; init; } = 0.3;
    public double PointCutPreference { get; init; } = 0.1;
    public int MostRuns { get; init; } = 15;
    public double ResolutionSpread { get; init; } = 1.6;
    public double VotingWork { get; init; } = 6e6;
    public int MostSweeps { get; init; } = 32;
    public double SettledShare { get; init; } = 0.001;
    public double SettleResolution { get; init; } = 1;
    public double SettleMargin { get; init; } = 2;
    public double RefineScale { get; init; }
    public double LeastCut { get; init; } = 1e-4;
    public double RaiseStep { get; init; } = 1.5;
    public int Votes { get; init; }
    public int Refines { get; init; } = 1;
    public int Settles { get; init; } = 1;
    public int Rejoins { get; init; } = 1;
    public int Islands { get; init; } = 1;
    public int Descends { get; init; } = 1;
    public int Finer { get; init; } = 1;
    public double ClearAgreement { get; init; } = 0.98;
    public double Contrast { get; init; } = 4;
    public double LeafCohesion { get; init; } = 0.1;
    public double Coverage { get; init; } = 0.8;
    public double Mixed { get; init; } = 0.2;
    public int LikelyClusters { get; init; } = 8;
    public int DocumentNeighbors { get; init; } = 30;
    public double NeighborsPerRoot { get; init; } = 1.5;
    public double MaxDocumentFraction { get; init; } = 0.5;
    public int LsaDimensions { get; init; } = 100;
    public int CountingNeighbors { get; init; } = 12;
    public int LineNeighbors { get; init; } = 4;
    public double Jump { get; init; } = 3;
    public double Tightness { get; init; } = 30;
    public int HarmlessCopies { get; init; } = 3;
    public double HarmlessShare { get; init; } = 0.001;
    public double WideColumn { get; init; } = 5;
    public int MetricDimensions { get; init; } = 50;
    public int PointsPerDimension { get; init; } = 10;
    public double CleanCut { get; init; } = 0.001;
    public double WorstCutGrowth { get; init; } = 8;
    public double Shrinkage { get; init; } = 0.05;
    public int MetricRuns { get; init; } = 15;
    public int Memberships { get; init; } = 4;
    public double Coupling { get; init; } = 0.25;
    public double Negligible { get; init; } = 0.05;
    public double SpentGain { get; init; } = 1000;
    public double LeastAnchor { get; init; } = 0.05;
    public int LargestFull { get; init; } = 4096;
    public double FullAgreement { get; init; } = 0.25;
    public double HubShare { get; init; } = 0.25;
    public double Lifts { get; init; } = 1;
    public int FewestForHubs { get; init; } = 1 << 19;
}
