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
        var largest = new Problem(Samples.Json(Shop(1000))).Instance;
        Assert.Contains("1,001 machines, and the limit is 1,000", Refusal(() => Samples.Json(Shop(1001))));
        var table = new SetupTable(224, new long[224 * 224]);
        var fitting = new SetupTable(223, new long[223 * 223]);
        Limits.Check(largest with { Machines = [.. largest.Machines.Select(m => m with { Setup = fitting })] });
        Assert.Contains(
            "50,176,000 setup entries, and the limit is 50,000,000",
            Refusal(() => new Problem(largest with { Machines = [.. largest.Machines.Select(m => m with { Setup = table })] })));
        Assert.Contains(
            "201 characters in the name", Refusal(() => new Problem(largest with { Machines = [new() { Id = new('x', 201) }] })));
    }

    [Fact]
    public void Routes_and_resources_have_limits()
    {
        var shop = Routes(jobs: 1, steps: 1, machines: 1000, choices: 1000);
        var wide = shop.Jobs[0].Steps![0];
        var narrow = wide with { Processing = wide.Processing.Take(1).ToDictionary() };
        Limits.Check(With(narrow, 200_000));
        Assert.StartsWith("there are 200,001 steps, and the limit is 200,000", Refusal(() => new Problem(With(narrow, 200_001))));
        Limits.Check(With(wide, 2000));
        Assert.StartsWith("there are 2,001,000 pairs of a step and a machine", Refusal(() => new Problem(With(wide, 2001))));
        Assert.Contains("201 characters in the name", Refusal(() => new Problem(With(narrow with { Id = new('x', 201) }, 1))));
        Assert.StartsWith(
            "there are 10,001 units of resources, and the limit is 10,000",
            Refusal(() => new Problem(shop with { Resources = [new() { Id = "Crew", Units = 10_001 }] })));
        Job[] jobs = [.. Enumerable.Range(0, 2001).Select(j => new Job { Id = $"J{j}", Processing = 1 })];
        Assert.StartsWith(
            "there are 2,001,000 pairs of a job and a machine",
            Refusal(() => new Problem(shop with { Shop = ShopKind.Parallel, Jobs = jobs })));

        Instance With(RouteStep step, int count) =>
            shop with { Jobs = [shop.Jobs[0] with { Steps = [.. Enumerable.Repeat(step, count)] }] };
    }

    /// <summary>A table of operations by machines would take a byte or more for each of 100 million pairs.</summary>
    [Fact]
    public void A_hundred_thousand_operations_on_a_thousand_machines_cost_no_more_than_on_ten()
    {
        var few = BytesToLoadAndTime(machines: 10);
        var many = BytesToLoadAndTime(machines: 1000);
        Assert.InRange(many - few, long.MinValue, 50_000_000);

        static long BytesToLoadAndTime(int machines)
        {
            var json = InstanceJsonWriter.ToBytes(Routes(jobs: 20_000, steps: 5, machines, choices: 2));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var problem = new Problem(InstanceFile.Read(json, "big.json").Instance);
            var scheduler = new SerialScheduler(problem.Shop);
            for (var operation = 0; operation < 100_000; operation++)
            {
                scheduler.Append(problem.Shop.Operations.Options(operation)[0], 0);
            }

            // Each operation takes 3 hours at 2 kW.
            Assert.Equal(600_000, problem.ToValue(0, problem.Evaluate(scheduler.ToSchedule()).Values[0]));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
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
        Assert.Contains("1,001 machines", Refusal(() => Samples.Read("1 1001 7 0 0\n1")));
        Assert.Contains("10,001 jobs", Refusal(() => Samples.Read("10001 1 7 0 0\n" + Repeat(10_001, _ => "1 "))));

        // The first setups follow the times. Without any, this would be a hybrid flow shop that lacks a line.
        Assert.Contains("72,000,000 setup entries", Refusal(() => Samples.Read("6000\n2\n" + Repeat(6010, _ => "1 1\n"))));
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
        Assert.Contains("characters or more in a cell", Refusal(() => Workbook($"Jobs\n{new string('x', 40_000)}")));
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

    private static Instance Routes(int jobs, int steps, int machines, int choices) => new()
    {
        Shop = ShopKind.Job,
        Objectives = [Objective.Energy],
        Resources = [new() { Id = "Crew", Units = 20 }],
        Machines =
            [.. Enumerable.Range(0, machines).Select(m => new Machine { Id = $"M{m}", Power = new() { Processing = 2m } })],
        Jobs = [.. Enumerable.Range(0, jobs).Select(j => new Job
        {
            Id = $"J{j}",
            After = j % 2 == 1 ? [$"J{j - 1}"] : [],
            Needs = j % 10 == 0 ? [new("Crew")] : [],
            Steps = [.. Enumerable.Range(0, steps).Select(s => new RouteStep
            {
                Processing = Enumerable.Range((7 * j) + s, choices).ToDictionary(m => $"M{m % machines}", _ => 3m),
            })],
        })],
    };

    private static string Repeat(int count, Func<int, string> text) =>
        new StringBuilder().AppendJoin("", Enumerable.Range(0, count).Select(text)).ToString();
}
