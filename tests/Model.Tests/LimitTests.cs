using System.Buffers.Binary;
using System.Text;
using static OrleansSched.Tests.Spreadsheets;

namespace OrleansSched.Tests;

public class LimitTests
{
    private static readonly string[] OneJob = ["Jobs\njob|processing\nA|1"];

    [Fact]
    public void The_stated_number_of_jobs_is_read_and_one_more_is_refused()
    {
        static string Jobs(int count) => "job,processing\n" + Repeat(count, i => $"J{i},1\n");
        Assert.Equal(10_000, Csv(Jobs(10_000)).Instance.Jobs.Count);
        Assert.StartsWith("there are 10,001 jobs, and the limit is 10,000.", Refusal(() => Csv(Jobs(10_001))));
    }

    [Fact]
    public void Json_and_instances_built_in_code_have_the_same_limits()
    {
        static string Shop(int machines) =>
            "{ 'shop': 'parallel', 'objectives': ['makespan'], 'jobs': [{ 'id': 'A', 'processing': 1 }],"
            + $"'machines': [{Repeat(machines, m => $"{{ 'id': 'M{m}' }},")}] }}";
        var largest = new Problem(Samples.Json(Shop(200))).Instance;
        Assert.Contains("201 machines, and the limit is 200", Refusal(() => Samples.Json(Shop(201))));
        var table = new SetupTable(501, new long[501 * 501]);
        var fitting = new SetupTable(500, new long[500 * 500]);
        Limits.Check(largest with { Machines = [.. largest.Machines.Select(m => m with { Setup = fitting })] });
        Assert.Contains(
            "50,200,200 setup entries, and the limit is 50,000,000",
            Refusal(() => new Problem(largest with { Machines = [.. largest.Machines.Select(m => m with { Setup = table })] })));
        Assert.Contains(
            "201 characters in the name", Refusal(() => new Problem(largest with { Machines = [new() { Id = new('x', 201) }] })));
    }

    [Fact]
    public void Deep_or_endless_json_is_refused()
    {
        Assert.Contains("depth of 64", Refusal(() => Samples.Read(new string('[', 100_000))));
        var commas = new byte[60_000_001];
        commas.AsSpan().Fill((byte)',');
        commas[0] = (byte)'[';
        Assert.Contains("values, and the limit is 60,000,000", Refusal(() => InstanceFile.Read(commas, "a.json")));
        Assert.Contains(
            "cells or more, and the limit is 60,000,000",
            Refusal(() => InstanceFile.Read(commas.Append((byte)',').ToArray(), "a.csv")));
    }

    [Fact]
    public void A_benchmark_file_is_refused_by_its_sizes_before_its_numbers_are_read()
    {
        Assert.Contains("201 machines", Refusal(() => Samples.Read("1 201 7 0 0\n1")));
        Assert.Contains("10,001 jobs", Refusal(() => Samples.Read("10001 1 7 0 0\n" + Repeat(10_001, _ => "1 "))));
        Assert.Contains("72,000,000 setup entries", Refusal(() => Samples.Read("6000\n2\n" + Repeat(6000, _ => "1 1\n"))));
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_unread() => Assert.Contains("the limit of 256 MiB", InFolder(folder =>
    {
        var path = Path.Combine(folder, "big.csv");
        using (var file = File.Create(path))
        {
            file.SetLength((256 << 20) + 1);
        }

        return Refusal(() => InstanceFile.Load(path));
    }));

    [Theory]
    [InlineData(2_000_000_000, "bytes in the unpacked workbook, and the limit is 1,073,741,824")]
    [InlineData(100_000_000, "bytes packed into a workbook of only")]
    [InlineData(100, "is damaged")]
    public void A_workbook_is_never_unpacked_past_its_listed_size_or_the_limit(int listed, string message)
    {
        // The last entry of the central directory is the sheet, and its unpacked size stands 24 bytes in.
        var zip = Zip(Parts(OneJob));
        BinaryPrimitives.WriteInt32LittleEndian(zip.AsSpan(zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), listed);
        Assert.Contains(message, Refusal(() => InstanceFile.Read(zip, "a.xlsx")));
    }

    [Theory]
    [InlineData("xl/workbook.xml")]
    [InlineData("xl/styles.xml")]
    [InlineData("xl/texts.xml")]
    [InlineData("xl/s1.xml")]
    public void Deep_nesting_in_a_workbook_is_refused(string name)
    {
        var parts = Parts(OneJob);
        parts[name] = parts[name].Insert(parts[name].LastIndexOf('<'), Repeat(50_000, _ => "<a>") + Repeat(50_000, _ => "</a>"));
        Assert.Contains("levels of nesting", Refusal(() => InstanceFile.Read(Zip(parts), "a.xlsx")));
    }

    [Fact]
    public void A_workbook_cannot_expand_entities_or_merge_its_way_past_the_limits()
    {
        var parts = Parts(OneJob);
        parts["xl/s1.xml"] = "<!DOCTYPE worksheet [<!ENTITY a \"aaaa\">]>" + parts["xl/s1.xml"];
        Assert.Contains("is damaged", Refusal(() => InstanceFile.Read(Zip(parts), "a.xlsx")));
        parts = Parts(OneJob, after: "<mergeCells><mergeCell ref=\"B2:XFD1048576\"/></mergeCells>");
        Assert.Contains("cells or more", Refusal(() => InstanceFile.Read(Zip(parts), "a.xlsx")));
        Assert.Contains("characters or more in a cell", Refusal(() => Book($"Jobs\n{new string('x', 40_000)}")));
    }

    [Fact]
    public void Sheets_that_share_one_part_are_refused_so_that_it_is_unpacked_only_once()
    {
        var parts = Parts([.. OneJob, "Notes\nx"]);
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].Replace("r:id=\"s2\"", "r:id=\"s1\"");
        Assert.Contains("is damaged", Refusal(() => InstanceFile.Read(Zip(parts), "a.xlsx")));
    }

    [Fact]
    public void Lists_in_cells_count_against_a_limit()
    {
        var reading = new Model.Sheets.Reading(new());
        var field = new Model.Sheets.Field(reading, null!, 1, 0, Model.Sheets.Cell.Of("1;2;3"));
        reading.CountListItems(9_999_997);
        Assert.Equal(3, field.Parts().Length);
        Assert.Contains("items or more in lists, and the limit is 10,000,000", Refusal(() => field.Parts()));
    }

    [Fact]
    public void A_workbook_that_could_not_be_read_again_is_not_written()
    {
        var page = new Model.Sheets.Page("Changeovers", new string[5000], Enumerable.Repeat(new object?[5000], 5000));
        Assert.Contains("Write JSON", Refusal(() => Bytes(stream => InstanceSheets.WriteWorkbook([page], stream))));
    }

    [Fact]
    public void A_list_of_faults_ends_at_a_hundred()
    {
        var lines = Refusal(() => Csv("job,processing\n" + Repeat(500, i => $"J{i},x\n"))).Split('\n');
        Assert.Equal(("the first 100 faults:", 101), (lines[0], lines.Length));
    }

    private static string Repeat(int count, Func<int, string> text) =>
        new StringBuilder().AppendJoin("", Enumerable.Range(0, count).Select(text)).ToString();
}
