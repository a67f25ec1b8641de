using System.Globalization;
using System.Text;
using static OrleansSched.Tests.Spreadsheets;

namespace OrleansSched.Tests;

public class CsvFormTests
{
    private const string Clean = """
        job,processing,release,due,weight,family
        007,90,2027-03-01 06:00,2027-03-02 14:00,1.5,white
        B-2,1250.5,2027-03-01 08:00,2027-03-15,2,black
        """;

    private static readonly Instance Expected = Samples.Json("""
        { 'name': 'orders', 'shop': 'single', 'objectives': ['makespan'], 'machines': [{ 'id': 'M1' }],
          'clock': { 'start': '2027-03-01T06:00', 'unit': 'minutes' },
          'jobs': [{ 'id': '007', 'processing': 90, 'due': 1920, 'weight': 1.5, 'family': 'white' },
                   { 'id': 'B-2', 'processing': 1250.5, 'release': 120, 'due': 21240, 'weight': 2, 'family': 'black' }] }
        """);

    private static readonly Dictionary<string, Func<string, string>> Forms = new()
    {
        ["clean"] = text => text,
        ["semicolons"] = text => text.Replace(',', ';'),
        ["decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["thousands points"] = text => text.Replace(',', ';').Replace('.', ',').Replace("1250", "1.250"),
        ["thousands spaces"] = text => text.Replace("1250", "1\u00A0250"),
        ["thousands commas"] = text => text.Replace("1250.5", "\"1,250.5\""),
        ["tabs"] = text => text.Replace(',', '\t'),
        ["separator line"] = text => "sep=;\n" + text.Replace(',', ';'),
        ["upper case"] = text => text.Replace("job,processing,release", "JOB,PROCESSING,Release"),
        ["Turkish upper case"] = text => text.Replace("processing", "PROCESSİNG").Replace("family", "famıly"),
        ["Turkish headings"] = text => text.Replace("job,processing", "İş No,Süre (dk)").Replace("due,weight", "TERMİN,Ağırlık"),
        ["synonyms"] = text => text.Replace("job,processing,release,due", "Order No.,Duration (min),ready_date,Due Date"),
        ["stray spaces"] = text => text.Replace(",", " , ").Replace("white", "\u00A0white "),
        ["quotes"] = text => $"\"{text.Replace(",", "\",\"").Replace("\n", "\"\n\"")}\"",
        ["empty rows"] = text => "\n" + text.Replace("\n", "\n\n,,,,,\n  \n") + "\n,,\n",
        ["empty first column"] = text => "," + text.Replace("\n", "\n,"),
        ["title"] = text => "Orders, week 9\nExported;2027-02-26\n\n" + text,
        ["group headings"] = text => "Order,,Dates,,,\n" + text,
        ["repeated header"] = text => text.Replace("\nB-2", "\njob,processing,release,due,weight,family\nB-2"),
        ["row of units"] = text => text.Replace("\n007,90", "\n,[h],,,,\n007,1.5").Replace("1250.5", "20:50:30"),
        ["totals"] = text => text + "\nTotal,1340.5,,,3.5,",
        ["Windows line ends"] = text => text.Replace("\n", "\r\n"),
        ["Mac line ends"] = text => text.Replace('\n', '\r'),
        ["kept zeros"] = text => text.Replace("007", "=\"007\""),
        ["hours and minutes"] = text => text.Replace(",90,", ",1:30,").Replace("1250.5", "20 h 50.5 min"),
        ["day first"] = text => text.Replace("2027-03-01", "01/03/2027").Replace("2027-03-02", "2/3/27")
            .Replace("2027-03-15", "15/03/2027"),
        ["month first"] = text => text.Replace("2027-03-01", "3/1/2027").Replace("2027-03-02 14:00", "3/2/2027 2:00 PM")
            .Replace("2027-03-15", "3/15/2027"),
        ["dotted dates"] = text => text.Replace("2027-03-01", "01.03.2027").Replace("2027-03-02", "02.03.2027"),
        ["month names"] = text => text.Replace("2027-03-01", "1 March 2027").Replace("2027-03-15", "15-MAR-27"),
        ["offset"] = text => text.Replace("2027-03-02 14:00", "2027-03-02T17:00:00+03:00"),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void A_file_as_people_save_it_gives_the_same_instance(string form) =>
        AssertSame(Expected, Csv(Forms[form](Clean)).Instance);

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    [InlineData("ar-SA")]
    public void The_system_locale_changes_nothing(string locale)
    {
        var before = CultureInfo.CurrentCulture;
        var written = Unzip(Bytes(InstanceSheets.WriteTemplate));
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(locale);
        try
        {
            Assert.All(Forms.Values, form => AssertSame(Expected, Csv(form(Clean)).Instance));
            Assert.All(Unzip(Bytes(InstanceSheets.WriteTemplate)).Where(part => part.Key.Contains("worksheets/")), part =>
                Assert.Equal(written[part.Key], part.Value));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Any_unicode_encoding_is_read_even_without_a_file_extension(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("job\tprocessing\r\nIşık\t3\r\n")];
        Assert.Equal("Işık", InstanceFile.Read(bytes, "upload").Instance.Jobs[0].Id);
    }

    [Theory]
    [InlineData(1252, "Gehäuse", "Western (windows-1252): \"Gehäuse\"")]
    [InlineData(1254, "Kırmızı düğme", "Turkish (windows-1254): \"Kırmızı düğme\"")]
    public void Western_and_turkish_code_pages_are_read_with_a_note_that_names_the_option(int page, string id, string note)
    {
        var file = InstanceFile.Read(Legacy(page, id), "orders.csv", options: March);
        Assert.Equal(id, file.Instance.Jobs[0].Id);
        Assert.Contains(note, Assert.Single(file.Notes));
        Assert.Contains("--encoding", file.Notes[0]);
    }

    [Theory]
    [InlineData(1251, "Крышка")]
    [InlineData(1250, "Pokrywa żółta")]
    [InlineData(1252, "Þórður")]
    [InlineData(932, "ふた")]
    [InlineData(936, "盖子")]
    public void Another_code_page_is_refused_until_it_is_named(int page, string id)
    {
        Assert.Matches("^line 2: .*--encoding", Refusal(() => InstanceFile.Read(Legacy(page, id), "orders.csv")));
        Assert.Equal(
            id, InstanceFile.Read(Legacy(page, id), "a.csv", options: new() { Encoding = $"cp{page}" }).Instance.Jobs[0].Id);
    }

    [Fact]
    public void An_ambiguous_date_is_refused_until_its_order_is_named()
    {
        const string Text = "job,processing,due\nA,1,03/04/2027 06:00\nB,1,05/04/2027";
        Assert.Equal(
            "row 2, column C (due): \"03/04/2027 06:00\" is ambiguous: 3 April 2027 (--date-order dmy) or 4 March 2027 "
            + "(--date-order mdy). Give the option that is right.",
            Refusal(() => Csv(Text)));
        Assert.Equal(33 * 1440, Csv(Text, March with { DateOrder = DateOrder.Dmy }).Instance.Jobs[0].Due);
        Assert.Equal(3 * 1440, Csv(Text, March with { DateOrder = DateOrder.Mdy }).Instance.Jobs[0].Due);
        Assert.Contains("is read as 3 April 2027", Assert.Single(Csv($"{Text}\nC,1,25/04/2027").Notes));
        Assert.Contains("is ambiguous", Refusal(() => Csv($"{Text}\nC,1,25/04/2027\nD,1,04/25/2027")));
    }

    [Fact]
    public void An_ambiguous_number_is_refused_until_its_mark_is_named()
    {
        const string Text = "job;processing\nA;1,234";
        Assert.Contains("1234 (--decimal-mark point) or 1.234 (--decimal-mark comma)", Refusal(() => Csv(Text)));
        Assert.Equal(1234, Csv(Text, March with { DecimalMark = DecimalMark.Point }).Instance.Jobs[0].Processing[0]);
        Assert.Equal(1.234m, Csv(Text, March with { DecimalMark = DecimalMark.Comma }).Instance.Jobs[0].Processing[0]);
        Assert.Equal(1.234m, Csv($"{Text}\nB;2,5").Instance.Jobs[0].Processing[0]);
        Assert.Equal(1234, Csv($"{Text}\nB;2.5").Instance.Jobs[0].Processing[0]);
        Assert.Contains("--decimal-mark point", Assert.Single(Csv("job,processing\nA,1.234").Notes));
    }

    [Fact]
    public void Unused_columns_are_named_in_a_note() => Assert.Equal(
        "columns not used: \"Customer\", \"relase\", \"Weight (kg)\", \"id\" (job is read from \"job\"). "
            + "Did you mean \"release\"?",
        Assert.Single(Csv("job,Customer,processing,relase,Weight (kg),id\nA,x,3,1,250,17").Notes));

    [Fact]
    public void Plain_numbers_need_no_option_and_a_family_needs_no_table()
    {
        var file = Csv("job,processing,due,family\nA,3,2,red\nB,4,,", new());
        var problem = new Problem(file.Instance);
        Assert.Equal([Objective.TotalTardiness], file.Instance.Objectives);
        Assert.Equal(2, file.Notes.Count);
        Assert.Equal("jobs without a due date are never late: \"B\".", file.Notes[0]);
        Assert.Contains("--objectives", file.Notes[1]);
        Assert.Equal(1, problem.ToValue(0, problem.Evaluate(new Schedule([[0, 1]])).Values[0]));
    }

    [Fact]
    public void Dates_count_real_time_across_a_clock_change_and_headings_convert_units()
    {
        var options = March with { PlanStart = new DateTime(2027, 3, 27, 12, 0, 0), Unit = null, TimeZone = "Europe/Berlin" };
        var job = Csv("job,Processing hours,release (min),due\nA,2,90,2027-03-28 12:00", options).Instance.Jobs[0];
        Assert.Equal((2m, 1.5m, 23m), (job.Processing[0], job.Release, job.Due));
    }

    [Theory]
    [InlineData("job,M1,M2\nA,3,-\nB,,5")]
    [InlineData("job,time M1,time M2\nA,3,\nB,n/a,5")]
    [InlineData("job,processing,processing on M1,processing on M2\nA,3,,-\nB,9,-,5")]
    public void One_table_can_give_times_for_each_machine(string text)
    {
        var instance = Csv(text).Instance;
        Assert.Equal(["M1", "M2"], instance.Machines.Select(machine => machine.Id));
        Assert.Equal([3, null, null, 5], instance.Jobs.SelectMany(job => job.Processing.Values));
        Assert.Contains("in a flow shop each job visits \"M2\"", Refusal(() => Csv(text, March with { Shop = ShopKind.Flow })));
    }

    [Theory]
    [InlineData("job,amount\nA,1", "there is no column \"processing\". Row 1 has \"job\", \"amount\".")]
    [InlineData("job,processing\n", "there are no jobs below the header")]
    [InlineData("job,processing,due,Due\nA,1,2,3", "row 1, column D (Due): column C has the same meaning")]
    [InlineData("job,processing\nA,1,5", "row 2, column C: the row has more cells than the header")]
    [InlineData("job,processing\nA,1\n\"B,2\nC,3\n", "row 3: a quote (\") opens a cell and does not close it")]
    [InlineData("job,processing,due\nA,1,46447", "a date that has lost its format, or minutes after the plan's start")]
    [InlineData("job,processing,due\nA,1,20270305", "a date that has lost its format")]
    [InlineData("job,processing,due\nA,1,14:00", "\"14:00\" has no date")]
    [InlineData("job,processing,due\nA,1,2027-02-30", "\"2027-02-30\" is no date")]
    [InlineData("job,processing,due\nA,1,#N/A", "row 2, column C (due): the cell holds \"#N/A\"")]
    [InlineData("```csv\njob,processing\nA,1\n```", "line 1: the text was copied with its code fence")]
    [InlineData("job,processing\nA,NaN", "\"NaN\" is not a number")]
    public void A_faulty_table_is_refused_with_its_place(string text, string message) =>
        Assert.Contains(message, Refusal(() => Csv(text)));

    [Theory]
    [InlineData("job,processing,due\nA,1,2027-03-02\nB,1,2027-03-03", "--plan-start")]
    [InlineData("job,processing\nA,1:30\nB,2:00", "--unit")]
    public void A_missing_option_is_asked_for_once(string text, string option)
    {
        var message = Refusal(() => Csv(text, new()));
        Assert.StartsWith("row 2, column", message);
        Assert.Contains(option, message);
    }

    private static byte[] Legacy(int page, string id) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes($"job;processing\r\n{id};3\r\n");
}
