using System.Text.RegularExpressions;

namespace OrleansSched.Tests;

public sealed partial class DocumentationTests
{
    private static readonly string Readme = Path.Combine(Cases.Root, "README.md");
    private static readonly string[] Pages = Directory.GetFiles(Path.Combine(Cases.Root, "docs"), "*.md");

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var links = (
            from page in Pages.Append(Readme)
            from link in Link().Matches(File.ReadAllText(page))
            let file = link.Groups[1].Value
            select (
                File: file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)!), link.Groups[2].Value)).ToList();
        Assert.NotEmpty(links);
        Assert.DoesNotContain(
            links, link => !Path.Exists(link.File) || (link.Value != "" && !Anchors(link.File).Contains(link.Value)));
    }

    [Fact]
    public void The_README_lists_every_page() =>
        Assert.All(Pages, page => Assert.Contains($"(docs/{Path.GetFileName(page)})", File.ReadAllText(Readme)));

    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page)
        .Where(line => line.StartsWith('#'))
        .Select(line => Punctuation().Replace(line, "").Trim().Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\(([^):#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
