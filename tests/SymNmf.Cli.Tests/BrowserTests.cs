using System.Net;
using System.Text.RegularExpressions;

namespace SymNmf.Cli.Tests;

/// <summary>The report as headless Chromium lays it out, from a local file.</summary>
public sealed partial class BrowserTests : ToolTest
{
    // The page has no script, so a host page shows it in frames, and measures them.
    private const string Measuring = """
        <script>
        onload =
            () => document.body.textContent = JSON.stringify([...document.querySelectorAll('iframe')].map(frame => {
          const page = frame.contentDocument, all = (query, within = page) => [...within.querySelectorAll(query)];
          const box = element => element.getBoundingClientRect(), pictures = all('svg');
          const meet =
              (a, b) => a.left + 1 < b.right && b.left + 1 < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
          const labels = all('svg text').filter(text => !text.hasAttribute('transform'));
          return {
            overflow: Math.max(
                ...[page.documentElement, ...all('section')].map(part => part.scrollWidth - part.clientWidth)),
            pictures: pictures.length,
            narrowest: Math.min(...pictures.map(picture => box(picture).width)),
            lowestLabel: Math.min(...labels.map(label => box(label).height)),
            collisions: labels.filter((a, index) => labels.slice(0, index).some(b => meet(box(a), box(b)))).length,
            clipped: labels.filter(label => box(label).left < box(label.closest('svg')).left - 1
              || box(label).right > box(label.closest('svg')).right + 1).length,
            rows: all('tr').filter(row => row.checkVisibility()).length,
            fetched: frame.contentWindow.performance.getEntriesByType('resource').length,
          };
        }));
        </script>
        """;

    [Fact]
    public void A_thousand_clusters_are_legible_on_a_desk_and_on_a_phone()
    {
        string chromium = Prerequisite.Program("chromium", "chromium");
        var random = new Random(1);
        IEnumerable<string> stray = Enumerable.Range(1, 6000).Select(vertex => $"{vertex} {random.Next(1, 6001)}");
        string graph = Write("x.edges", string.Join('\n', CliqueEdges(1000, 6).Concat(stray)));
        string truth = Write(
            "truth.csv", string.Concat(Enumerable.Range(0, 6000).Select(index => $"{index + 1},class{index / 60}\n")));
        Run("cluster", graph, "-k 1000 --truth", truth, "--report", Place("report.html")).Succeed();
        Assert.InRange(new FileInfo(Place("report.html")).Length, 100_000, 2_000_000);

        string page = WebUtility.HtmlEncode(File.ReadAllText(Place("report.html")));
        string Frame(int width) => $"<iframe width='{width}' height='900' srcdoc=\"{page}\"></iframe>";
        string host = Write(
            "host.html", $"<!doctype html><meta charset='utf-8'>{Measuring}<body>{Frame(1280)}{Frame(390)}</body>");
        string shown = ChildProcess.Run(chromium,
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", $"--user-data-dir={Place("profile")}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
            "--dump-dom", new Uri(host).AbsoluteUri,
        ]).Succeed();

        JsonElement[] frames = [.. JsonElement.Parse(Body().Match(shown).Groups[1].Value).EnumerateArray()];
        Assert.Equal(2, frames.Length);
        foreach (JsonElement frame in frames)
        {
            double Of(string key) => frame.GetProperty(key).GetDouble();
            Assert.Equal(
                (4, 0, 0, 0, 0), (Of("pictures"), Of("overflow"), Of("collisions"), Of("clipped"), Of("fetched")));
            Assert.InRange(Of("narrowest"), 300, 600);
            Assert.InRange(Of("lowestLabel"), 10, 30);
            Assert.InRange(Of("rows"), 60, 100);
        }
    }

    [GeneratedRegex("<body>(.*)</body>", RegexOptions.Singleline)]
    private static partial Regex Body();
}
