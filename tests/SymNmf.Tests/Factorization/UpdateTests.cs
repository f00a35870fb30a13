using CsCheck;
using SymNmf.Backends;
using SymNmf.Factorization;

namespace SymNmf.Tests.Factorization;

public sealed class DoubleUpdateTests : UpdateTests<double>;

public sealed class SingleUpdateTests : UpdateTests<float>;

[Trait("Category", Machines.Simd)]
public abstract class UpdateTests<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [InlineData(UpdateRule.Hals)]
    [InlineData(UpdateRule.Mu)]
    public void A_half_step_matches_the_definition_at_every_rank_and_tail(UpdateRule rule)
    {
        foreach (Backend<T> backend in Machines.EachWidth<T>())
        {
            foreach (int rows in Enumerable.Range(1, 135).Append(3001))
            {
                int rank = 1 + rows % 35;
                Dense start = Matrices.Uniform(rows, rank, 1), other = Matrices.Uniform(rows, rank, 2), product = Matrices.Uniform(rows, rank, 3) * rank * 3;
                Dense root = Matrices.Uniform(rank, rank, 4), gram = root.TransposeThisAndMultiply(root) / 2 + Dense.Build.DenseIdentity(rank) * rank;
                Dense expected = rule == UpdateRule.Hals ? NaiveNmf.Hals(start, gram, product + 0.5 * other) : NaiveNmf.Multiplicative(start, gram, product + 0.5 * other);
                Arena arena = backend.Arena;
                var update = new FactorUpdate<T> { Factor = arena.Place<T>(start), Product = arena.Place<T>(product), Fixed = arena.Place<T>(other), Alpha = 0.5, ClearsProduct = true };
                MatrixView<double> newGram = arena.Poisoned<double>(rank, rank);
                var inputs = new RuleInputs(backend.Executor, arena.Place<double>(gram), Sweeps: 1, Floor: 0);
                double cross = rule == UpdateRule.Hals
                    ? update.Run<HalsRule<T>>(inputs, newGram)
                    : update.Run<MultiplicativeRule<T>>(inputs, newGram);
                Expect.Computed(expected, update.Factor, $"{rows} x {rank}");
                Expect.Computed(0 * product, update.Product, "the cleared product");
                Expect.Close(expected.TransposeThisAndMultiply(expected), newGram.ToDense(), 400 * Precision<T>.Epsilon);
                Assert.Equal(1, product.PointwiseMultiply(other).Enumerate().Sum() / cross, 200 * Precision<T>.Epsilon);
            }
        }
    }

    [Fact]
    public void Pivoting_meets_its_optimality_conditions_on_random_problems() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 150], Gen.Int[0, 1 << 20], Gen.Bool).Each(60,
            (rank, rows, seed, signed) => VerifyOptimal(Matrices.Uniform(rank + 10, rank, seed, signed ? -1 : 0), Matrices.Uniform(rows, rank + 10, seed + 1, signed ? -1 : 0), 1));

    [Theory]
    [InlineData(6)]
    [InlineData(16)]
    [InlineData(30)]
    public void Pivoting_meets_its_optimality_conditions_on_degenerate_problems(int rank)
    {
        Dense a = Matrices.Uniform(60, rank, 1), targets = Matrices.Uniform(200, 60, 2);
        Dense duplicated = a.Clone(), dead = a.Clone(), dependent = a.Clone();
        duplicated.SetColumn(3, a.Column(0));
        dead.ClearColumn(2);
        dependent.SetColumn(4, a.Column(0) + a.Column(1));
        foreach (Dense matrix in new[] { duplicated, dead, dependent, 0 * a })
            VerifyOptimal(matrix, targets, 10);

        // More variables than equations; and exact fits, whose zeros have zero gradients too.
        VerifyOptimal(Matrices.Uniform(rank / 2, rank, 3), Matrices.Uniform(200, rank / 2, 4), 1000);
        VerifyOptimal(a, Matrices.Uniform(200, rank, 5, low: -1).PointwiseMaximum(0) * a.Transpose(), 1);
    }

    private static void VerifyOptimal(Dense a, Dense targets, double slack)
    {
        Dense gram = a.TransposeThisAndMultiply(a), y = targets * a;
        foreach (Backend<T> backend in Machines.EachWidth<T>())
        {
            Arena arena = backend.Arena;
            var update = new FactorUpdate<T> { Factor = arena.Place<T>(Matrices.Uniform(y.RowCount, y.ColumnCount, 9, low: -1).PointwiseMaximum(0)), Product = arena.Place<T>(y) };
            var inputs = new RuleInputs(backend.Executor, arena.Place<double>(gram), Sweeps: 1, Floor: 0);
            update.Run<PivotingRule<T>>(inputs, arena.Matrix<double>(y.ColumnCount, y.ColumnCount));
            Assert.InRange(NaiveNmf.OptimalityGap(update.Factor.ToDense(), gram, y), 0, Math.Min(1e-3, slack * 500 * Precision<T>.Epsilon));
        }
    }
}
