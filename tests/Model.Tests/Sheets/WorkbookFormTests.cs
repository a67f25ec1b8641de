using System.Text;
using static OrleansSched.Tests.Spreadsheets;

namespace OrleansSched.Tests;

public class WorkbookFormTests
{
    private const string Jobs = "Jobs\njob|processing|family\nA|1|red\nB|2|blue";

    private static readonly string[] Shop =
    [
        "ORDERS\nWeek 9\n\nOrder|Colour|Can pause|Pinned machine\nA|Red|yes|\nB|BLUE||big press",
        "Machines\nMachine|Speeds|Power (kW)|Idle power\nSmall press|||\nBig press|1; 1,5|20; 31|4",
        "Times\nOrder|Big press|Small press\nB|50|-\nA|30|45",
        "Changeovers\nColour changes\n\n|blue|red|green\nred|10|-|5\nblue|0|20|5\n(start)|1|2|3",
        "Changeovers Big press\nfrom / to (h)|red|blue\nblue|1|0\nred|0|0.5",
        "Shifts\nDays|From|To|Machine\nMon-Tue|06:00|14:00|all\nsat|22:00|6:00 am|Big press",
        "Holidays\nDate|To\n2027-03-26|2027-03-27",
        "Downtime\nMachine|From|To\nSmall press|2027-03-02 06:00|2027-03-02",
        "Tariff\nFrom|Price\n07:00|0.28\n20:00|0.16",
        "Settings\nShop|parallel\nObjectives|Energy cost, makespan\nWaiting|no",
    ];

    private static readonly Instance ExpectedShop = Samples.Json("""
        { 'name': 'orders', 'shop': 'parallel', 'objectives': ['energyCost', 'makespan'], 'families': ['blue', 'red', 'green'],
          'clock': { 'start': '2027-03-01T06:00', 'unit': 'minutes' },
          'tariff': { 'prices': [{ 'from': '07:00', 'price': 0.28 }, { 'from': '20:00', 'price': 0.16 }] },
          'machines': [
            { 'id': 'Small press', 'setup': [[0, 20, 5], [10, 0, 5], [0, 0, 0]], 'initialSetup': [1, 2, 3],
              'shifts': [{ 'days': ['monday', 'tuesday'], 'from': '06:00', 'to': '14:00' }],
              'holidays': ['2027-03-26', '2027-03-27'], 'unavailable': [[1440, 2520]] },
            { 'id': 'Big press', 'setup': [[0, 60, 0], [30, 0, 0], [0, 0, 0]], 'speeds': [1, 1.5],
              'power': { 'processing': [20, 31], 'idle': 4 }, 'holidays': ['2027-03-26', '2027-03-27'],
              'shifts': [{ 'days': ['monday', 'tuesday'], 'from': '06:00', 'to': '14:00' },
                         { 'days': 'saturday', 'from': '22:00', 'to': '06:00' }] }],
          'jobs': [{ 'id': 'A', 'family': 'red', 'processing': [45, 30], 'canPause': true },
                   { 'id': 'B', 'family': 'blue', 'processing': [null, 50], 'pin': { 'machine': 'Big press' } }] }
        """);

    [Fact]
    public void A_workbook_gives_the_whole_shop()
    {
        var file = Workbook([.. Shop, "Notes\nring the supplier"]);
        AssertSame(ExpectedShop, file.Instance);
        Assert.Equal(["sheet \"Notes\" is not used."], file.Notes);
    }

    [Fact]
    public void A_folder_of_csv_files_gives_the_same_shop() => AssertSame(ExpectedShop, InFolder(folder =>
    {
        foreach (var (i, sheet) in Shop.Select(sheet => sheet.Split('\n', 2)).Index())
        {
            var text = sheet[1].Replace('|', '\t');
            File.WriteAllText(Path.Combine(folder, $"{sheet[0]}.CSV"), text, i % 2 == 0 ? Encoding.Unicode : Encoding.UTF8);
        }

        return InstanceFile.Load(folder, options: March).Instance with { Name = "orders" };
    }));

    [Theory]
    [InlineData("", 46448)]
    [InlineData("<workbookPr date1904=\"1\"/>", 44986)]
    public void Stored_dates_durations_and_formulas_are_read_as_they_show(string properties, int secondOfMarch)
    {
        var parts = Parts(
            [
                "Sheet1\njob|processing|release|due\n"
                + "<c s=\"5\"><v>7</v></c>|<c s=\"3\"><v>6.25E-2</v></c>|"
                + $"<c s=\"1\"><v>{secondOfMarch}</v></c>|<c s=\"1\"><v>{secondOfMarch}</v></c>\n"
                + "<c t=\"s\"><v>0</v></c>|<c s=\"4\"><v>1.5</v></c>||"
                + $"<c s=\"2\"><f>A1+1</f><v>{secondOfMarch}.58333333333</v></c>\n"
                + "<c t=\"str\"><f>\"C\"</f><v>C</v></c>|<c><f>100/3</f><v>33.333333333333336</v></c>||"
                + "<c t=\"str\"><f>\"\"</f><v></v></c>\n"
                + "12|<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>",
            ],
            properties,
            texts: "<si><r><t>B</t></r><r><rPr><b/></rPr><t>old</t></r><rPh><t>x</t></rPh></si>");
        var file = InstanceFile.Read(Zip(parts), "orders", options: March);
        Assert.Equal(
            [("007", 90, 1080, 2520), ("Bold", 2160, 0, 1920), ("C", 33.3333m, 0, null), ("12", 0.3m, 0, null)],
            file.Instance.Jobs.Select<Job, (string, decimal?, decimal, decimal?)>(
                job => (job.Id, job.Processing[0], job.Release, job.Due)));
        Assert.Collection(
            file.Notes,
            note => Assert.Contains("rounded to four decimals", note),
            note => Assert.EndsWith("never late: \"C\", \"12\".", note));
    }

    [Fact]
    public void A_merged_title_is_passed_over_and_a_merged_value_holds_for_its_rows()
    {
        var parts = Parts(
            ["Jobs\nOrders||\njob|processing|due\nA|1|40\nB|2|\nC|3|"],
            after: "<mergeCells><mergeCell ref=\"A1:C1\"/><mergeCell ref=\"C3:C4\"/></mergeCells>");
        Assert.Equal([40, 40, null], InstanceFile.Read(Zip(parts), "orders").Instance.Jobs.Select(job => job.Due));
    }

    [Fact]
    public void Bad_cells_are_reported_together_by_sheet_row_and_column() => Assert.Equal(
        [
            "7 faults:",
            "sheet \"Jobs\", row 5, column A (job): \"A\" repeats row 2. Rename or remove one of them.",
            "sheet \"Jobs\", row 2, column B (processing): \"soon\" is not a number. Write one like 12 or 12.5.",
            "sheet \"Jobs\", row 2, column C (due): the cell holds \"#DIV/0!\". Mend the formula and save the file again, "
            + "or type the value.",
            "sheet \"Jobs\", row 4, column B (processing): \"-2\" is negative. Use 0 or more.",
            "sheet \"Shifts\", row 2, column A (days): \"Mon-Fry\" names no day. Write the days like Mon-Fri, or Sat, Sun.",
            "sheet \"Jobs\", row 4, column D (family): there is no changeover for the family \"bleu\". Did you mean \"blue\"?",
            "sheet \"Changeovers\", row 2, column C (blue): the cell is empty. Write 0 where there is no changeover.",
        ],
        Refusal(() => Workbook(
            "Jobs\njob|processing|due|family\nA|soon|<c t=\"e\"><f>1/0</f><v>#DIV/0!</v></c>|red\n\n"
                + "B|-2||bleu\nA|1\nC|1||blue\nD|1||red",
            "Changeovers\n|red|blue\nred|0|\nblue|5|0",
            "Shifts\ndays|from|to\nMon-Fry|06:00|14:00")).Split('\n'));

    [Theory]
    [InlineData("Changeovers M9\n|red|blue\nred|0|1\nblue|1|0", "no machine uses these changeovers")]
    [InlineData("Changeovers\n|red|blue\nred|0|1", "there is no row for \"blue\"")]
    [InlineData("Changeovers\n0|1\n1|0", "no row is headed by the jobs' families or names")]
    [InlineData("Settings\ntime zone|Europe/Berlim", "row 1, column B (time zone): \"Europe/Berlim\" is no IANA time zone")]
    [InlineData("Settings\nobjectives|makspan", "Did you mean \"makespan\"?")]
    [InlineData("Machines\nmachine|speeds\nM1|1,2", "\"1,2\" is ambiguous")]
    [InlineData("Machines\nmachine|shutdown time\nM1|5", "\"shutdown time\" needs \"shutdown energy\"")]
    [InlineData("Machines\nmachine|power\nM1|<c><f>2*3</f></c>", "a formula that was never calculated")]
    [InlineData("Machines\nmachine|power\nM1|<c s=\"1\"><v>46508</v></c>", "\"2027-05-01\" is a date or a time, not a number")]
    [InlineData("Tariff\nfrom|price\n0|1\n22:00|2", "give every price a time of day, or none")]
    [InlineData("Downtime\nmachine|from|to\nM2|1|2", "there is no machine \"M2\"")]
    [InlineData("Shifts\nfrom|to\n06:00|14:00", "there is no column \"days\"")]
    public void A_faulty_sheet_is_refused_with_its_cure(string sheet, string message) =>
        Assert.Contains(message, Refusal(() => Workbook(Jobs, sheet)));

    [Fact]
    public void The_jobs_are_found_by_their_columns_and_a_choice_is_left_to_the_user()
    {
        string[] sheets = ["Read me\nExported on Friday", "Week 9\njob|processing\nA|1", "Week 10\njob|processing\nB|1"];
        Assert.Equal("A", Workbook(sheets[..2]).Instance.Jobs[0].Id);
        Assert.Contains("--sheet", Refusal(() => Workbook(sheets)));
        Assert.Equal("B", InstanceFile.Read(Zip(Parts(sheets)), "a", options: new() { Sheet = "week 10" }).Instance.Jobs[0].Id);
    }

    [Fact]
    public void A_table_between_jobs_outlasts_a_job_that_is_done()
    {
        var instance = Workbook(Jobs, "Setups\n|B|done|A\nA|7|1|\ndone|1|0|1\nB||1|9").Instance;
        Assert.Null(instance.Families);
        Assert.Equal([0, 7, 9, 0], instance.Machines[0].Setup!.Units.ToArray());
    }

    [Theory]
    [InlineData("job|C|D|H (h)")]
    [InlineData("job|time C|processing on D|time H (h)")]
    public void A_machine_may_be_called_like_a_unit_or_a_column(string header) => Assert.Equal(
        [1, 2, 180], Workbook($"Jobs\n{header}\nA|1|2|3", "Machines\nmachine\nC\nD\nH").Instance.Jobs[0].Processing.Values);

    [Fact]
    public void A_title_above_a_single_column_does_not_become_a_machine() =>
        Assert.Equal(
            ["A", "B"], Workbook(Jobs, "Machines\nMachines\nPress\nA\nB").Instance.Machines.Select(machine => machine.Id));

    [Fact]
    public void Other_spreadsheet_formats_are_told_what_to_do()
    {
        Assert.Contains(
            "Save it as .xlsx", Refusal(() => InstanceFile.Read(new byte[] { 0xD0, 0xCF, 0x11, 0xE0, 0 }, "old.xls")));
        Assert.Contains("save it as .xlsx", Refusal(() => InstanceFile.Read(Zip(new() { ["content.xml"] = "<a/>" }), "a.ods")));
    }
}
