using System.Text;
using System.Text.RegularExpressions;
using SymNmf.Tests.Models;

namespace SymNmf.Tests.Text;

public sealed partial class TermCountsTests
{
    [Theory]
    [InlineData("A cat; the CAT—and 'dogs'!", "cat the and dogs")]
    [InlineData("Don’t pay 3.50, max_size. e-mail 7", "don't pay 3.50 max_size mail")]
    [InlineData("Straße STRASSE ΟΔΟΣ οδος İZMİR ＷＩＤＥ ﬁn МИР", "strasse οδοσ izmir wide fin мир")]
    [InlineData("CAFE\u0301 café co\u00ADop", "café coop")]
    [InlineData("東京都の天気。雨 iPhone発売", "東京 京都 都の の天 天気 雨 iphone 発売")]
    [InlineData("𠮷野家", "𠮷野 野家")]
    [InlineData("ที่นี่ดี", "ที่นี่ นี่ดี")]
    [InlineData("हिन्दी भाषा, 한국어 뉴스 العربية", "हिन्दी भाषा 한국어 뉴스 العربية")]
    [InlineData("🙂 \u0301 … ", "")]
    public void Words_follow_the_rules_of_their_script(string text, string words) =>
        Assert.Equal(words, string.Join(' ', TermCounts.FromTexts([text]).Terms));

    [Fact]
    public void Both_normal_forms_give_the_same_words()
    {
        const string Text = "Tiếng Việt, Ångström, ψυχή, йод, がっこう, 한국어";
        Assert.NotEqual(Text, Text.Normalize(NormalizationForm.FormD));
        Assert.Equal(
            TermCounts.FromTexts([Text]).Terms, TermCounts.FromTexts([Text.Normalize(NormalizationForm.FormD)]).Terms);
    }

    [Fact]
    public void Broken_and_endless_text_does_no_harm()
    {
        TermCounts<double> words =
            TermCounts.FromTexts([null, "ab\uD800cd", new string('ß', 500), "字" + new string('\u0301', 500) + "字"]);
        Assert.Equal(["ab", "cd", new string('s', 64)], words.Terms.Take(3));
        Assert.Equal(4, words.Counts.Rows);
    }

    [Fact]
    public void Counts_are_those_of_a_plain_loop_at_any_thread_count()
    {
        string[] texts = [.. Examples.Texts(20_000, 1).Select((text, index) => $"{text} rare{index % 7000}")];
        TermCounts<float> words = TermCounts.FromTexts<float>(texts, new() { Threads = 3 });
        Assert.Equal(TermCounts.FromTexts(texts, new() { Threads = 1 }).Terms, words.Terms);
        Assert.True(words.Counts.IsSorted);
        for (int row = 0; row < texts.Length; row += 97)
        {
            var expected = Word().Matches(texts[row].ToLowerInvariant()).CountBy(match => match.Value).ToDictionary();
            int[] columns = words.Counts.RowColumns(row).ToArray();
            Assert.Equal(expected,
                columns.ToDictionary(column => words.Terms[column], column => (int)words.Counts[row, column]));
        }

        Assert.Throws<InsufficientMemoryException>(() => TermCounts.FromTexts(texts, new() { MemoryLimit = 100_000 }));
    }

    [Fact]
    public void Top_terms_have_a_large_topics_commonest_word_and_no_common_word()
    {
        // "crop" is in 60% of the texts, so the graph drops it.
        string[] texts = [.. Examples.Texts(90, 1), .. Examples.Texts(180, 2).Where((_, text) => text % 3 == 0)];
        int[] labels = [.. Cases.Cyclic(90, 3), .. new int[60]];
        TermCounts<double> words =
            TermCounts.FromTexts(texts.Select((text, index) => labels[index] == 0 ? text + " crop" : text));
        string[][] best = [.. ClusterTerms.Distinctive(words.Counts, labels)
            .Select(terms => terms.Select(term => words.Terms[term]).ToArray())];
        Assert.Equal("crop", best[0][0]);
        Assert.Equal(Examples.Topics[0].Order(), best[0].Skip(1).Order());
        Assert.Equal(Examples.Topics[2].Order(), best[2].Order());
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
