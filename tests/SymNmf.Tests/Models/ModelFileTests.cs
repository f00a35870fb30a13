using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using SymNmf.IO;

namespace SymNmf.Tests.Models;

public sealed class ModelFileTests
{
    public static TheoryData<ModelKind> Kinds => PredictionTests.Kinds;

    [Theory, MemberData(nameof(Kinds))]
    public void A_model_comes_back_the_same_through_streams_that_cannot_seek_and_through_json(ModelKind kind)
    {
        ClusterModel model = Examples.Fit(kind).WithProperty("naïve \"key\"", "值");
        using var packed = new MemoryStream();
        using (var writing = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            model.Save(writing);
        packed.Position = 0;
        ClusterModel loaded = ClusterModel.Load(new GZipStream(packed, CompressionMode.Decompress));
        double[] before = new double[3], after = new double[3];
        Assert.Equal(Examples.Predict(model, 1, before), Examples.Predict(loaded, 1, after));
        Assert.Equal(before, after);
        Assert.Equal("值", loaded.Properties["naïve \"key\""]);
        Assert.Equal(
            model.Bytes(), JsonSerializer.Deserialize<ClusterModel>(JsonSerializer.Serialize(loaded))!.Bytes());
    }

    [Fact]
    public void Saving_replaces_a_file_and_leaves_nothing_else()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "model.zip");
        Examples.Fit(ModelKind.Points).Save(path);
        Examples.Fit(ModelKind.Graph).Save(path);
        Assert.Equal(ModelKind.Graph, ClusterModel.Load(path).Kind);
        Assert.Single(folder.GetFiles());
        folder.Delete(recursive: true);
    }

    [Fact]
    public void The_arrays_are_ordinary_npy_files()
    {
        ClusterModel model = Examples.Fit(ModelKind.Graph);
        using var archive = new ZipArchive(new MemoryStream(model.Bytes()));
        StoredMatrix<double> clusters =
            MatrixFile.Read<double>(archive.GetEntry("clusters.npy")!.Open(), "clusters.npy").Matrix;
        Assert.Equal(model.Labels, clusters.ToDense().Column(0).Select(cluster => (int)cluster));
    }

    [Theory]
    [InlineData("version", "4", "format version 4")]
    [InlineData("format", "\"other\"", "not a SymNmf model")]
    [InlineData("kind", "\"System.Diagnostics.Process\"", "no valid 'kind'")]
    [InlineData("clusters", "2000000000", "no valid 'clusters'")]
    [InlineData("clusters", "2", "a label is no cluster")]
    [InlineData("neighbors", "\"many\"", "no valid 'neighbors'")]
    [InlineData("names", "[\"one\"]", "one name for each column")]
    [InlineData("names", "[1]", "no valid 'names'")]
    public void A_wrong_manifest_is_refused_with_its_cause(string key, string value, string cause)
    {
        byte[] file = Rewrite(Examples.Fit(ModelKind.Documents).Bytes(), "manifest.json", text =>
        {
            JsonNode manifest = JsonNode.Parse(text)!;
            manifest[key] = JsonNode.Parse(value);
            return Encoding.UTF8.GetBytes(manifest.ToJsonString());
        });
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Load(file)).Message);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void A_changed_byte_or_a_cut_is_refused_or_does_no_harm(ModelKind kind)
    {
        byte[] whole = Examples.Fit(kind).Bytes();
        Gen.Select(Gen.Double.Unit, Gen.Bool, Gen.Byte[1, 255]).Each(200, (share, isNearEnd, change) =>
        {
            int place = whole.Length - 1 - (int)(share * (isNearEnd ? 800 : whole.Length - 1));
            Assert.Throws<InvalidDataException>(() => Load(whole[..place]));
            byte[] file = [.. whole];
            file[place] ^= change;
            if (Record.Exception(() => Assert.Equal(whole, Load(file).Bytes())) is { } error)
                Assert.IsType<InvalidDataException>(error);
        });
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Wrong_values_under_a_right_checksum_are_refused_or_give_valid_answers(ModelKind kind)
    {
        byte[] whole = Examples.Fit(kind).Bytes();
        string[] names = [.. new ZipArchive(new MemoryStream(whole)).Entries.Select(entry => entry.Name)
            .Where(name => name.EndsWith('y'))];
        Gen.Select(Gen.OneOfConst(names), Gen.Double.Unit, Gen.Int).Each(150, (name, share, word) =>
        {
            byte[] file = Rewrite(whole, name, bytes =>
                BitConverter.TryWriteBytes(bytes.AsSpan((int)(share * (bytes.Length / 4 - 1)) * 4), word) ? bytes : []);
            double[] memberships = new double[3];
            if (Record.Exception(() => Examples.Predict(Load(file), 0, memberships)) is { } error)
                Assert.IsType<InvalidDataException>(error);
            Assert.All(memberships, membership => Assert.InRange(membership, 0, 1));
        });
    }

    [Fact]
    public void Loading_obeys_the_memory_limit()
    {
        byte[] file = Examples.Fit(ModelKind.Points).Bytes();
        Assert.Throws<InsufficientMemoryException>(() => ClusterModel.Load(new MemoryStream(file), file.Length / 2));
        byte[] swollen = Rewrite(file, "manifest.json", text => [.. text, .. Enumerable.Repeat((byte)' ', 1 << 20)]);
        Assert.Throws<InsufficientMemoryException>(() => ClusterModel.Load(new MemoryStream(swollen), 1 << 20));
        Assert.Equal(3, ClusterModel.Load(new MemoryStream(file), 1 << 20).ClusterCount);
    }

    private static ClusterModel Load(byte[] file) => ClusterModel.Load(new MemoryStream(file));

    private static byte[] Rewrite(byte[] file, string name, Func<byte[], byte[]> change)
    {
        using var result = new MemoryStream();
        using (ZipArchive source = new(new MemoryStream(file)), target = new(result, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry entry in source.Entries)
            {
                byte[] bytes = new byte[entry.Length];
                entry.Open().ReadExactly(bytes);
                using Stream copy = target.CreateEntry(entry.Name, CompressionLevel.Fastest).Open();
                copy.Write(entry.Name == name ? change(bytes) : bytes);
            }
        }

        return result.ToArray();
    }
}
