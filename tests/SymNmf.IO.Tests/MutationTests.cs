using System.IO.Compression;

namespace SymNmf.IO.Tests;

/// <summary>Damaged files must give a finite matrix or our own error, within a small allocation.</summary>
public class MutationTests(PythonFiles files)
{
    private const int Rounds = 1500;

    private static readonly ReadOptions Options = new() { MaxEmptyRows = 1000 };
    private static readonly string[] Tokens = ["\"", "\n", "\r", ",", ";", "\t", " ", "-", "#", "%", "0", "e999", "nan",
        "2147483647", "99999999999999999999", "\0", "é", "{", "(", "NA", ":", "[", "*"];

    [Theory]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 3\n1 1 1.5\n2 1 2\n3 2 -1e3\n", 1)]
    [InlineData("%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n", 1)]
    [InlineData("Source,Target,Weight\na,\"b c\",1.5\nb,7,2\n7,a,3\n", 1)]
    [InlineData("1 2 {'weight': 2}\n2 3 {}\n", 1)]
    [InlineData("Title\n;x;y\na;1,5;2\nb;3;4.000,5\nc;5;6\n", 1)]
    [InlineData("# id,a,b,label\n1,0.5,NA,0\n2,1.5,3,1\n3,2.5,4,1\n", 1)]
    [InlineData("\"\",\"V1\",\"V2\"\n\"1\",\"#a\",(1, 2)\n\"2\",NA,#a\n", 1)]
    [InlineData("user,item,rating,time\n1,1,5,2021-03-01 09:00\n2,1,4,2021-03-02 09:00\n", 1)]
    [InlineData("5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n", 1)]
    [InlineData(",b,a,c\na,1,0,2\nb,0,1,3\nc,3,2,0\n", 1)]
    [InlineData("0,1,2,3\n5,2,7,1\n0,3,3,9\n4,4,1,0\n", 1)]
    [InlineData("*Vertices 3\n1 \"a\"\n2 b\n3 c\n*Arcs\n1 2 0.5\n*Edgeslist\n1 2 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", 1)]
    [InlineData("graph [\n node [ id 1 label \"a\" ]\n node [ id 2 x [ y 1 ] ]\n edge [ source 1 target 2 weight 2 "
        + "]\n]\n", 1)]
    [InlineData("<graphml><key id='w' attr.name='weight'/><graph><node id='a'/><edge source='a' target='b'><data "
        + "key='w'>2</data></edge></graph></graphml>", 1)]
    [InlineData("4 4 1\n2 1 3 2 4 3\n1 1 3 5\n1 2 2 5\n1 3\n", 1)]
    [InlineData("1 qid:1 1:0.5 3:2 # c\n-1 2:1e3\n0\n", 1)]
    [InlineData("alpha,\"be ta\",0.5\r\ngamma-long-name,7,2\n", 150)]
    [InlineData("10 2 0.5\n3 45 7\r\n", 300)]
    public void Text_survives(string text, int copies)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(text, copies)));
        Survive(random =>
            ReadFinite(random.Next(10) == 0 ? Mutate(Gzip(bytes), random) : Mutate(bytes, random), AnyOptions(random)));
    }

    [Theory]
    [InlineData("f8C.npy")]
    [InlineData("i2F.npy")]
    [InlineData("labelled.npz")]
    [InlineData("f8.mat")]
    [InlineData("spare-room.mat")]
    [InlineData("problem0.mat")]
    [InlineData("problem1.mat")]
    public void Binary_files_survive(string name)
    {
        byte[] bytes = File.ReadAllBytes(files["same/" + name]);
        Survive(random => ReadFinite(Mutate(bytes, random)));
    }

    [Theory]
    [InlineData("csr.npz")]
    [InlineData("bsr.npz")]
    [InlineData("dia.npz")]
    [InlineData("coordsC.npz")]
    public void Sparse_arrays_survive_behind_valid_checksums(string name)
    {
        byte[] bytes = File.ReadAllBytes(files["same/" + name]);
        Survive(random =>
        {
            var copy = new MemoryStream();
            using (ZipArchive original = new(new MemoryStream(bytes)), changed = new(copy, ZipArchiveMode.Create))
            {
                ZipArchiveEntry victim = original.Entries[random.Next(original.Entries.Count)];
                foreach (ZipArchiveEntry entry in original.Entries)
                {
                    using Stream source = entry.Open(), target = changed.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                    byte[] content = new byte[entry.Length];
                    source.ReadExactly(content);
                    target.Write(entry == victim ? Mutate(content, random) : content);
                }
            }

            ReadFinite(copy.ToArray());
        });
    }

    [Theory]
    [InlineData("id,label\n1,a\n2,\"b\"\n5,a\n")]
    [InlineData("{\"a\": [1, 2], \"b\": [5]}")]
    [InlineData("[0, 1, 1]")]
    [InlineData("name,id,class\nx,1,a\ny,2,b\nz,5,a\n")]
    [InlineData("c0 1 2 5\n")]
    [InlineData("0\n1\n1\n2\n2\n0\n")]
    public void Label_files_survive(string text)
    {
        using var folder = new Folder();
        ReadResult graph = Read("5 1\n2 5\n1 2\n");
        Survive(random =>
        {
            File.WriteAllBytes(folder["labels"], Mutate(Encoding.UTF8.GetBytes(text), random));
            Assert.Equal(3, LabelFile.Read(folder["labels"], graph).Classes.Length);
        });
    }

    private static ReadOptions AnyOptions(Random random) => random.Next(16) switch
    {
        < 4 => Options with { Kind = random.GetItems(Enum.GetValues<InputKind>(), 1)[0] },
        4 => Options with { Missing = random.GetItems(Enum.GetValues<MissingValues>(), 1)[0] },
        5 => Options with { HasHeader = random.Next(2) == 0, Transpose = random.Next(2) == 0 },
        6 => Options with { SourceColumn = "2", TargetColumn = "1", WeightColumn = $"{random.Next(5)}" },
        7 => Options with { SkipColumns = ["1"], TruthColumn = $"{random.Next(5)}" },
        _ => Options,
    };

    private static void ReadFinite(byte[] bytes, ReadOptions? options = null)
    {
        StoredMatrix<float> matrix = MatrixFile.Read<float>(new MemoryStream(bytes), "input", options
            ?? Options).Matrix;
        Assert.True(double.IsFinite(matrix.Sum()) && matrix is not CsrMatrix<float> { IsSorted: false });
    }

    private static void Survive(Action<Random> attempt)
    {
        int refused = 0;
        for (int seed = 0; seed < Rounds; seed++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => attempt(new Random(seed)));
            if (error is not (null or MatrixFileException))
                Assert.Fail($"Seed {seed}: {error}");
            refused += error is null ? 0 : 1;
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64 << 20);
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count), length = Math.Min(random.Next(1, 9), bytes.Count - at);
            switch (random.Next(10))
            {
                case 0: bytes.RemoveRange(at, bytes.Count - at); break;
                case 1: bytes.RemoveRange(at, length); break;
                case 2: bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length)); break;
                case 3 or 4: bytes.InsertRange(at, Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)])); break;
                case 5: bytes[at] ^= (byte)(1 << random.Next(8)); break;
                case 6: bytes[at] = (byte)random.Next('0', '9' + 1); break;
                case 7: bytes[at] = (byte)random.Next(256); break;
                default: bytes[at] = random.GetItems<byte>([0, 1, 0x7F, 0x80, 0xFF], 1)[0]; break;
            }
        }

        return [.. bytes];
    }
}
