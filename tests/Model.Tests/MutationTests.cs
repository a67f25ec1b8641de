using System.Text;
using System.Text.RegularExpressions;
using OrleansSched.Model.Sheets;
using static OrleansSched.Tests.Spreadsheets;

namespace OrleansSched.Tests;

/// <summary>Whatever is done to a file, reading it ends in an instance or in an <see cref="InputException"/>.</summary>
public partial class MutationTests
{
    private static readonly string[] Junk =
    [
        "", "0", "-1", "7", "99999999999", "1e27", "1e-27", "1e400", "0.0000000001", "1,234", "1;2", ";", "-", "\"", "'",
        "x", "\n", ",", "\0", "null", "[]", "{}", "#N/A", "24:00", "99:59", "03/04/05", "0001-01-01", "9999-12-31",
        "2027-03-28 02:30", "1901-01-01", "5 h",
        "Mon-Sun", "M1", "white", "(start)", "job", "Total", "İ", "\uFFFE", "_xD800_", "(", "processing on ", "flow", "days",
        "J1", "R1", "setup", "after", "steps",
    ];

    [Fact]
    public void A_damaged_csv_file_is_read_or_refused() => Survive(2000, random => InstanceFile.Read(
        Mutate(
            random,
            "Week 9\njob,processing (min),time on M2,release,due,weight,family,can pause,pinned start\n"
            + "A,1:30,5,2027-03-01 08:00,15/03/2027,1.5,red,yes,\n\"B\",40,-,0,2027-03-02T14:00Z,2,blue,no,600\nTotal,130,5\n"),
        "a.csv",
        options: March with { TimeZone = "Europe/Berlin" }));

    [Fact]
    public void A_damaged_list_of_steps_is_read_or_refused() => Survive(1500, random => InstanceFile.Read(
        Mutate(
            random,
            "job,sequence,step,work centre,machine,processing,time on M2,alternative,lag,after,hard deadline\n"
            + "A,1,Cut,Saws,M1,5,,,1:30,,900\nA,2,Turn,Lathes,M2; M3,7,8,,,,\nA,2,Turn,,M1,9,,yes,,,\nB,1,10,Lathes,,4,,,,A,\n"),
        "a.csv",
        options: March));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_damaged_folder_of_csv_files_is_read_or_refused(bool hasRoutes) => InFolder(folder =>
    {
        InstanceSheets.WriteFolder(Template.Pages(hasRoutes).ConvertAll(page => page with { Titles = [] }), folder);
        var files = Directory.GetFiles(folder).Order().Select(path => (Path: path, Text: File.ReadAllText(path))).ToArray();
        Survive(600, random =>
        {
            var (path, text) = random.GetItems(files, 1)[0];
            try
            {
                File.WriteAllBytes(path, Mutate(random, text));
                return InstanceFile.Load(folder);
            }
            finally
            {
                File.WriteAllText(path, text);
            }
        });
        return folder;
    });

    [Fact]
    public void A_damaged_workbook_is_read_or_refused()
    {
        var parts = Parts(
        [
            "Jobs\njob|processing|due|family\nA|<c s=\"3\"><v>0.0625</v></c>|<c s=\"1\"><v>46448</v></c>|red\n"
                + "B|2|<c r=\"C3\" s=\"2\"><v>46448.5</v></c>|blue",
            "Changeovers\n|red|blue\nred|0|1\nblue|2|0",
        ]);
        string[] names = [.. parts.Keys, .. Enumerable.Repeat("xl/s1.xml", 8)];
        Survive(500, random =>
        {
            var name = random.GetItems(names, 1)[0];
            var isPacked = random.Next(4) == 0;
            var zip = Zip(isPacked ? parts : new(parts) { [name] = Encoding.UTF8.GetString(Mutate(random, parts[name])) });
            zip[random.Next(zip.Length)] ^= (byte)(isPacked ? 1 << random.Next(8) : 0);
            return InstanceFile.Read(zip, "a.xlsx", options: March);
        });
    }

    [Fact]
    public void Damaged_json_with_a_clock_is_read_or_refused()
    {
        var text = Samples.Write(InstanceFile.Read(Bytes(InstanceSheets.WriteTemplate), "shop").Instance);
        Survive(1200, random => InstanceFile.Read(Mutate(random, text), "a.json"));
    }

    [Theory]
    [InlineData("tariff-parallel")]
    [InlineData("mixed-flow-speeds")]
    [InlineData("assembly")]
    [InlineData("setter")]
    [InlineData("deadlines")]
    public void Damaged_json_is_read_or_refused(string name)
    {
        var text = File.ReadAllText(Cases.Path(name));
        Survive(600, random => InstanceFile.Read(Mutate(random, text), "a.json"));
    }

    [Fact]
    public void Damaged_json_with_every_rule_of_graphs_is_read_or_refused()
    {
        string[] texts = [.. Enumerable.Range(0, 60).Select(seed => Samples.Write(RandomGraphShops.Problem(seed, 5).Instance))];
        Survive(4000, random => InstanceFile.Read(Mutate(random, random.GetItems(texts, 1)[0]), "a.json"));
    }

    [Fact]
    public void A_damaged_result_of_a_graph_shop_is_checked_or_refused()
    {
        var runs = Enumerable.Range(0, 60).Select(seed => RandomGraphShops.WithWitness(seed, 5))
            .Select(run => (run.Problem.Instance, Text: Samples.Write(Samples.Saved(run.Problem, run.Witness)))).ToArray();
        Count(3000, random =>
        {
            var (instance, text) = random.GetItems(runs, 1)[0];
            return ResultCheck.Faults(instance, ResultJson.Read(InputFile.ToUtf8(Mutate(random, text))));
        });
    }

    [Fact]
    public void A_damaged_benchmark_file_is_read_or_refused()
    {
        string[] texts = [.. BenchmarkFormatTests.Texts];
        Survive(2000, random => InstanceFile.Read(Mutate(random, random.GetItems(texts, 1)[0]), "a.txt"));
    }

    [Fact]
    public void A_damaged_result_is_checked_or_refused()
    {
        var problem = Cases.Problem("mixed-flow-speeds");
        var result = new ResultTranslation(problem)
            .ToResult("test", [problem.Evaluate(RandomInstances.Schedule(problem.LineShop, new(1)))]);
        var text = Encoding.UTF8.GetString(Bytes(stream => ResultJson.Write(result, stream)));
        Count(1000, random => ResultCheck.Faults(problem.Instance, ResultJson.Read(InputFile.ToUtf8(Mutate(random, text)))));
    }

    private static void Survive(int rounds, Func<Random, InstanceFile> read) =>
        Count(rounds, random => new Problem(read(random).Instance));

    /// <summary>Both outcomes must occur, or the mutations would test only one side.</summary>
    private static void Count(int rounds, Func<Random, object> read)
    {
        var refused = 0;
        for (var seed = 0; seed < rounds; seed++)
        {
            var error = Record.Exception(() => read(new Random(seed)));
            Assert.True(error is null or InputException, $"seed {seed}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, rounds / 5, rounds - (rounds / 50));
    }

    /// <summary>Mostly replaces whole values, which gets past the syntax to the code behind it.</summary>
    private static byte[] Mutate(Random random, string text)
    {
        for (var count = random.Next(1, 3); count > 0 && Values().Matches(text) is { Count: > 0 } values; count--)
        {
            var value = values[random.Next(values.Count)];
            var other = values[random.Next(values.Count)];
            var at = random.Next(text.Length);
            var junk = random.GetItems(Junk, 1)[0];
            text = random.Next(8) switch
            {
                0 => text.Remove(at, Math.Min(text.Length - at, random.Next(30))),
                1 => text.Insert(at, junk),
                2 => text.Insert(value.Index, text[at..Math.Min(text.Length, at + 40)]),
                var kind => text.Remove(value.Index, value.Length).Insert(value.Index, kind == 3 ? other.Value : junk),
            };
        }

        var bytes = Encoding.UTF8.GetBytes(text);
        if (random.Next(20) == 0 && bytes.Length > 0)
        {
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        }

        return bytes;
    }

    [GeneratedRegex(@"[0-9][0-9:./T-]*|\w+")]
    private static partial Regex Values();
}
