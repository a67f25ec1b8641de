using System.Text;
using System.Xml.Linq;
using static OrleansSched.Tests.Spreadsheets;

namespace OrleansSched.Tests;

public class SheetWritingTests
{
    private static readonly Instance Dated = Samples.Json("""
        { 'name': 'week 43', 'shop': 'flow', 'objectives': ['energyCost'], 'weights': [1.125], 'waiting': true,
          'clock': { 'start': '2027-10-25T06:00', 'unit': 'hours', 'timeZone': 'Europe/Berlin' },
          'tariff': { 'prices': [{ 'from': '06:00', 'price': 0.123456789012345678 },
                                 { 'from': '22:00:30', 'price': 1.234, 'days': ['friday', 'sunday'] }] },
          'machines': [
            { 'id': 'M1', 'speeds': [1.125], 'power': { 'processing': [2] }, 'frozenUntil': '2027-10-25T06:20',
              'shifts': [{ 'days': ['saturday', 'sunday', 'monday'], 'from': '22:00', 'to': '24:00' }],
              'holidays': ['2027-12-24'], 'initialSetup': [1, 2] },
            { 'id': 'M2', 'unavailable': [['2027-10-31T02:30+02:00', '2027-10-31T02:30+01:00'], [46700.00001, 46701]] }],
          'jobs': [
            { 'id': 'A', 'processing': 1, 'release': '2027-10-22T10:20', 'due': '2027-10-31', 'canPause': true, 'power': 7,
              'pin': { 'starts': ['2027-10-25T22:10', null], 'speeds': [1.125, null] } },
            { 'id': 'B', 'processing': [0, 1.001], 'due': -0.00001, 'power': [[3], null],
              'pin': { 'start': 30, 'speed': 1.125 } }] }
        """);

    private static readonly Instance Orders = Samples.Json("""
        { 'name': 'week 9', 'shop': 'parallel', 'objectives': ['totalTardiness', 'makespan'],
          'clock': { 'start': '2027-03-01T06:00', 'unit': 'minutes' },
          'machines': [{ 'id': 'Press 1/2', 'initialSetup': [15, 15] }, { 'id': 'Plan' }],
          'jobs': [{ 'id': '=1+1', 'processing': 60, 'due': 50 }, { 'id': '007', 'processing': 30.5, 'due': '2027-03-01' }] }
        """);

    [Fact]
    public void A_price_step_that_looks_like_a_serial_date_survives() => AssertSurvives(Samples.Json("""
        { 'name': 'a day', 'shop': 'single', 'objectives': ['energyCost'],
          'clock': { 'start': '2027-03-01T00:00', 'unit': 'seconds' },
          'tariff': { 'period': 46800, 'prices': [{ 'from': 0, 'price': 0.3 }, { 'from': 46500, 'price': 0.1 }] },
          'machines': [{ 'id': 'M', 'power': { 'processing': 2 } }], 'jobs': [{ 'id': 'a', 'processing': 30 }] }
        """));

    [Fact]
    public void A_plan_is_not_dated_by_another_clock_than_its_own()
    {
        var problem = new Problem(Orders);
        var result = new ResultTranslation(problem).ToResult("test", [problem.Evaluate(new([[0], [1]]))]);
        var moved = Orders with { Clock = Orders.Clock! with { Start = new DateTime(2027, 3, 2) } };
        Assert.Contains("another start", Refusal(() => Bytes(stream => PlanSheets.WriteCsv(moved, result, stream))));
    }

    [Fact]
    public void Random_instances_survive_both_ways()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            AssertSurvives(RandomInstances.Problem(seed, 7).Instance);
            AssertSurvives(RandomRealTime.Problem(seed, 7).Instance);
        }
    }

    [Fact]
    public void Every_case_survives_both_ways() => Assert.All(
        Directory.GetFiles(Path.Combine(Cases.Root, "examples", "papers"), "*.json")
            .Concat(Directory.GetFiles(Path.Combine(Cases.Root, "tests", "cases"), "*.json"))
            .Where(file => !file.EndsWith(".expected.json", StringComparison.Ordinal)),
        file => AssertSurvives(InstanceFile.Load(file).Instance));

    [Fact]
    public void Clocks_shifts_pins_and_long_decimals_survive_both_ways() => AssertSurvives(Dated);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Awkward_names_survive_both_ways(bool hasFamilies)
    {
        string[] names =
        [
            "007", "7", "=1+1", "'=1", "'tis", "-", " a", "a ", "A", "a", "(start)", "start", "#N/A",
            "=\"x\"", "a,b;c\t\"d\"", "x\r\ny", "e\u0301", "é", "_x0041_", "\u0001", "1.234",
            "2027-03-01", "all", "none", "job", "due", "M (min)", "😀",
        ];
        var setup = SetupTable.Create(names.Length, (from, to) => (from * 100) + to + 0.125m);
        AssertSurvives(new Instance
        {
            Name = "=name",
            Shop = ShopKind.Parallel,
            Objectives = [Objective.Makespan],
            Families = hasFamilies ? [.. names.Reverse()] : null,
            Machines =
            [
                .. names.Select((id, m) => new Machine
                {
                    Id = id,
                    Setup = m % 2 == 0 ? setup : null,
                    InitialSetup = m % 4 == 0 ? [.. names.Select(name => (decimal)name.Length)] : null,
                    Unavailable = [new Period(m, m + 1)],
                }),
            ],
            Jobs =
            [
                .. names.Select((id, j) => new Job
                {
                    Id = id,
                    Family = id,
                    Processing = new(each: names.Select((_, m) => (decimal?)j + m)),
                    Pin = new Pin(id),
                }),
            ],
        });
    }

    [Fact]
    public void The_template_is_a_valid_instance_that_needs_no_note()
    {
        var file = InstanceFile.Read(Valid(Bytes(InstanceSheets.WriteTemplate)), "shop.xlsx");
        Assert.Empty(file.Notes);
        Assert.Equal((4, 2), (new Problem(file.Instance).Shop.JobCount, file.Instance.Machines.Count));
        Assert.Equal(5, file.Instance.Machines[1].Shifts!.Count);
    }

    [Fact]
    public void A_folder_that_holds_an_instance_is_left_alone() => Assert.Contains("already holds", InFolder(folder =>
    {
        InstanceSheets.WriteFolder(Dated, folder);
        return Assert.Throws<InputException>(() => InstanceSheets.WriteFolder(Orders, folder)).Message;
    }));

    [Fact]
    public void A_plan_in_csv_has_the_operations_with_dates_and_then_the_front() => Assert.Equal(
        [
            "\uFEFFmachine,position,job,setup from,start,end,due,late by (minutes)",
            "Press 1/2,1,'=1+1,2027-03-01 06:00,2027-03-01 06:15,2027-03-01 07:15,2027-03-01 06:50,25",
            "Press 1/2,2,007,,2027-03-01 07:15,2027-03-01 07:45:30,2027-03-01,",
            ",,,",
            "schedule,totalTardiness (minutes),makespan (minutes),remark",
            "1,10,60,recommended",
            "2,25,105.5,chosen",
            "",
        ],
        Encoding.UTF8.GetString(Bytes(stream => PlanSheets.WriteCsv(Orders, Solved(), stream, entry: 1))).Split("\r\n"));

    [Fact]
    public void A_plan_workbook_has_a_printable_sheet_for_each_machine_in_which_ids_stay_text()
    {
        var parts = Unzip(Valid(Bytes(stream => PlanSheets.WriteWorkbook(Orders, Solved(), stream))));
        IEnumerable<XElement> All(string part, string name) =>
            XDocument.Parse(parts[part]).Descendants().Where(element => element.Name.LocalName == name);

        (string?, string) At(string part, string address) =>
            All(part, "c").Where(cell => cell.Attribute("r")!.Value == address).Select(c => (c.Attribute("t")?.Value, c.Value))
                .Single();

        Assert.Equal(
            ["Front", "Plan", "Press 1_2", "Plan (2)"], All("xl/workbook.xml", "sheet").Select(s => s.Attribute("name")!.Value));
        Assert.Equal(("inlineStr", "007"), At("xl/worksheets/sheet3.xml", "B5"));
        Assert.Equal(("inlineStr", "=1+1"), At("xl/worksheets/sheet4.xml", "B5"));

        // 1 March 2027 is day 46447 of a spreadsheet's calendar.
        Assert.Equal((null, "46447.25"), At("xl/worksheets/sheet4.xml", "C5"));
        Assert.Equal("1", All("xl/worksheets/sheet4.xml", "pageSetUpPr").Single().Attribute("fitToPage")!.Value);
        Assert.DoesNotContain(parts.Keys.Where(part => part.Contains("worksheets/")), part => All(part, "f").Any());
    }

    [Fact]
    public void A_plan_of_another_instance_is_refused() => Assert.Contains(
        "not of this instance", Assert.Throws<InputException>(() => PlanSheets.WriteCsv(Dated, Solved(), Stream.Null)).Message);

    private static Result Solved()
    {
        var problem = new Problem(Orders);
        return new ResultTranslation(problem).ToResult(
            "test", [problem.Evaluate(new Schedule([[1], [0]])), problem.Evaluate(new Schedule([[0, 1], []]))]);
    }
}
