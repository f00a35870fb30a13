namespace SymNmf.Mpi.Probe;

/// <summary>Bad input that one rank sees must be thrown on all, and leave the job fit for the next case.</summary>
internal static class RefusalCases
{
    private const int Size = 60;

    public static void Run(Cases cases)
    {
        MpiJob job = cases.Job;
        bool isLast = job.Rank == job.Size - 1;
        foreach (bool isSparse in new[] { false, true })
        {
            string kind = isSparse ? "sparse" : "dense";
            cases.Refusal<MatrixEntryException>($"{kind}: a mirror image on another rank differs", "is 7", () => With(isSparse, 59, 1, 7));
            cases.Refusal<MatrixEntryException>($"{kind}: a mirror image on the same rank differs", "is 7", () => With(isSparse, 59, 58, 7));
            cases.Refusal<MatrixEntryException>($"{kind}: a mirror image is missing", "is 0", () => With(isSparse, 2, 58, 0));
            cases.Refusal<MatrixEntryException>($"{kind}: NaN", "Entry (57, 3) of the matrix", () => With(isSparse, 57, 3, double.NaN));
            cases.Refusal<MatrixEntryException>($"{kind}: a negative weight", "Entry (56, 56) of the matrix", () => With(isSparse, 56, 56, -1).Normalize());
        }

        cases.Refusal<ArgumentException>("too few rows", "make up", () => DistributedMatrix.FromRows(job, Blocks.Dense(2, Size, (_, _) => 1.0)));
        cases.Refusal<MatrixFileException>("no file", "no such file", () => DistributedMatrix.Read<double>(job, cases.PathOf(isLast ? "missing.mtx" : cases.Group) is var path && isLast ? path : GoldenCases.PathOf("sparse")));
        ReadRefusal("names.edges", "1 2\n2 3\n3 four\n", "line 3");
        ReadRefusal("empty.edges", "", "empty");
        ReadRefusal("cut.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 1 1\n", "ends after 1 of the 2");
        ReadRefusal("wide.mtx", "%%MatrixMarket matrix coordinate real general\n2 3 1\n1 1 1\n", "2 x 3");
        ReadRefusal("overflow.edges", "1 2 1.5\n3 4 1e308\n3 4 1e308\n", "infinite");

        DistributedMatrix<double> x = With(true, 0, 0, 1);
        cases.Refusal<ArgumentException>("too high a rank", "must be from 1 to 60", () => x.Factorize(61));
        cases.Refusal<InsufficientMemoryException>(
            "one rank's limit is too low", "limit is",
            () => x.Factorize(2, new() { MemoryLimit = isLast ? 10_000 : null }));
        cases.Refusal<NotSupportedException>("normalised twice", "already", () => x.Normalize().Normalize());
        cases.Refusal<MatrixEntryException>("a negative start", "Entry (59, 1) of the start", () => x.FactorizeWarm(Blocks.Dense(x.LocalRows, 2, (row, column) => x.FirstRow + row + column == 60 ? -1.0 : 1)));
        cases.Refusal<ArgumentException>("a start of the wrong height", "its own rows", () => x.FactorizeWarm(Blocks.Dense(x.LocalRows + (isLast ? 1 : 0), 2, (_, _) => 1.0)));
        cases.Refusal<MatrixFileException>("another matrix's factor", "61 rows", () => x.ReadFactor(GoldenCases.PathOf("dense-start")));
        cases.Refusal<MatrixFileException>("an unwritable path", "folder does not exist", () => x.WriteFactor(cases.PathOf("none/h.npy"), Blocks.Dense(x.LocalRows, 2, (_, _) => 1.0).AsMatrixSpan()));
        cases.Refusal<OperationCanceledException>("a cancelled read", "", () => DistributedMatrix.Read<double>(job, GoldenCases.PathOf("sparse"), cancellationToken: new(isLast)));
        if (job.Size == 1)
            return;
        cases.Refusal<ArgumentException>("different options", "same options", () => x.Factorize(2, new() { Seed = job.Rank }));
        string[] copies = [cases.Save("old.edges", "1 2\n2 3\n"), cases.Save("new.edges", "1 2\n1 3\n")];
        cases.Refusal<ArgumentException>("different files", "same, complete file", () => DistributedMatrix.Read<double>(job, copies[isLast ? 1 : 0]));

        void ReadRefusal(string name, string content, string text) => cases.Refusal<MatrixFileException>(name, text, () => DistributedMatrix.Read<double>(job, cases.Save(name, content)));

        DistributedMatrix<double> With(bool isSparse, int oddRow, int oddColumn, double value)
        {
            RowMajorMatrix<double> whole = Blocks.Dense(Size, Size, (row, column) => (row, column) == (oddRow, oddColumn) ? value : 1);
            return Blocks.Spread<double>(job, isSparse ? Blocks.Sparse(whole) : whole, Blocks.Uneven);
        }
    }
}
