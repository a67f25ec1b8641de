using System.Text;
using OrleansSched.Model.Sheets;
using static OrleansSched.Tests.Spreadsheets;

namespace OrleansSched.Tests;

public class RouteWritingTests
{
    private static readonly Instance Shop = Samples.Json("""
        { 'name': 'cell', 'shop': 'job', 'objectives': ['totalTardiness'],
          'resources': [{ 'id': 'Setter' }, { 'id': 'Crane', 'units': 2 }],
          'machines': [{ 'id': 'Saw' }, { 'id': 'Lathe', 'needs': [{ 'resource': 'Setter', 'during': 'setup' }] }],
          'jobs': [
            { 'id': '=A', 'family': 'steel', 'due': 2, 'deadline': 50, 'steps': [
              { 'id': '010', 'processing': { 'Saw': 3 }, 'lag': 1, 'needs': [{ 'resource': 'Crane', 'units': 2 }] },
              { 'id': '020', 'processing': { 'Lathe': 5 }, 'setup': 2, 'family': 'hard' } ] }] }
        """);

    [Fact]
    public void Random_graph_shops_survive_both_ways()
    {
        for (var seed = 0; seed < 80; seed++)
        {
            AssertSurvives(RandomGraphShops.Problem(seed, 12, mostMachines: 4).Instance);
        }
    }

    [Fact]
    public void Steps_keep_their_order_and_what_they_replace_of_their_job() => AssertSurvives(Samples.Json("""
        { 'name': 'own', 'shop': 'job', 'objectives': ['energy'], 'families': ['a', 'b'],
          'resources': [{ 'id': 'M', 'units': 4, 'unavailable': [[1, 2]] }],
          'machines': [{ 'id': 'M', 'setup': [[null, 1], [2, 0]], 'speeds': [1, 2], 'power': { 'processing': 3 } },
                       { 'id': 'N', 'setup': [[0, 1], [2, 0]], 'unavailable': [[3, 4]] }],
          'jobs': [
            { 'id': 'Total', 'family': 'a', 'setup': 2, 'canPause': true, 'power': 9, 'pin': { 'machine': 'M' },
              'needs': [{ 'resource': 'M', 'during': 'setup' }, { 'resource': 'M', 'units': 2 }], 'steps': [
              { 'id': '20', 'processing': { 'M': 1, 'N': 2 }, 'setup': 0, 'canPause': false, 'power': [null, null] },
              { 'processing': { 'N': 1.125, 'M': 2 }, 'family': 'b', 'power': [[1, 2], 3], 'lag': 0.5 },
              { 'id': '10', 'processing': { 'M': 0, 'N': 0 }, 'pin': { 'machine': 'M', 'start': 40, 'speed': 2 } } ] }] }
        """));

    [Fact]
    public void Awkward_names_survive_in_lists()
    {
        string[] names =
        [
            "a", "A", "b", "a; b", "a,b", "\"a\"", "\"a\"; \"b\"", "3\" pipe", "2 x a", "2xa", "a (setup)", "none", "-", "all",
            "007", "7", "=1+1", "'=1", " a", "x\r\ny", "e\u0301", "é", "#N/A", "job", "machine", "step", "Total", "1.234",
        ];
        ResourceNeed[] Needs(int i) =>
        [
            new(names[i], 1 + (i % 2), i % 3 == 1 ? HeldDuring.Setup : HeldDuring.Block),
            .. Enumerable.Repeat(new ResourceNeed("b"), i % 4 == 0 ? 1 : 0),
        ];

        AssertSurvives(new Instance
        {
            Shop = ShopKind.Job,
            Objectives = [Objective.Makespan],
            Resources = [.. names.Select((id, r) => new SharedResource { Id = id, Units = 9, Unavailable = [new(r, r + 2)] })],
            Machines = [.. names.Select((id, m) => new Machine { Id = id, Needs = Needs(m), Unavailable = [new(m, m + 1)] })],
            Jobs =
            [
                new Job { Id = "both", After = ["a", "b"], Steps = [Step("1", "a", "b")], Needs = [new("a"), new("b")] },
                new Job { Id = "every", After = names, Steps = [Step("1", names)], Needs = [new("a", 2, HeldDuring.Setup)] },
                .. names.Select((id, j) => new Job
                {
                    Id = id,
                    After = names[Math.Max(0, j - 1)..j],
                    Needs = Needs(j),
                    Steps = [.. names.Select(name => Step(name, name))],
                }),
            ],
        });

        static RouteStep Step(string id, params string[] machines) =>
            new() { Id = id, Processing = machines.ToDictionary(machine => machine, _ => 1m) };
    }

    [Fact]
    public void The_template_with_routes_needs_no_note_and_keeps_its_work_centre()
    {
        var file = InstanceFile.Read(
            Valid(Bytes(stream => InstanceSheets.WriteWorkbook(Template.Pages(hasRoutes: true), stream))), "shop.xlsx");
        Assert.Empty(file.Notes);
        Assert.Equal(5, new Problem(file.Instance).Shop.Operations.Count);
        var steps = Encoding.UTF8.GetString(Bytes(stream => CsvPages.Write([InstanceSheets.Pages(file.Instance)[1]], stream)));
        Assert.Contains("A-1,20,Turning,120,", steps);
        AssertSurvives(file.Instance);
    }

    [Fact]
    public void A_plan_names_the_steps_and_lists_the_use_of_each_resource() => Assert.Equal(
        [
            "\uFEFFmachine,position,job,step,family,setup from,start,end,due,late by,hard deadline",
            "Saw,1,'=A,010,steel,,0,3,2,,50",
            "Lathe,1,'=A,020,hard,2,4,9,2,7,50",
            ",,",
            "schedule,totalTardiness,remark",
            "1,7,recommended",
            ",,,,,,,",
            "resource,from,to,machine,job,step,units,needed for",
            "Setter,2,4,Lathe,'=A,020,1,setup",
            "Crane,0,3,Saw,'=A,010,2,whole operation",
            "",
        ],
        Encoding.UTF8.GetString(Bytes(stream => PlanSheets.WriteCsv(Shop, Solved(), stream))).Split("\r\n"));

    [Fact]
    public void A_plan_workbook_has_a_sheet_for_each_resource()
    {
        using var workbook = WorkbookReader.Open(Valid(Bytes(stream => PlanSheets.WriteWorkbook(Shop, Solved(), stream))));
        Assert.Equal(["Front", "Plan", "Saw", "Lathe", "Setter", "Crane"], workbook.Sheets.Select(sheet => sheet.Name));
        Assert.Equal(["2", "4", "Lathe", "=A", "020", "1", "setup"], workbook.Sheets[4].Rows[^1].Cells.Select(cell => cell.Text));
    }

    [Fact]
    public void A_plan_with_other_steps_is_refused()
    {
        var result = Solved();
        result = result with { Schedule = [.. result.Schedule.Select(operation => operation with { Step = "9" })] };
        Assert.Contains("has no step \"9\"", Refusal(() => Bytes(stream => PlanSheets.WriteCsv(Shop, result, stream))));
    }

    [Fact]
    public void The_plan_of_any_graph_shop_lists_every_operation_and_every_need()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (problem, witness) = RandomGraphShops.WithWitness(seed, 10, without: Ingredients.ZeroDurations);
            var instance = problem.Instance;
            var result = new ResultTranslation(problem).ToResult("test", [problem.Evaluate(witness)]);
            var plan = new PlanPages(instance, result, null);
            Assert.Equal(result.Schedule.Count, instance.Machines.Sum(machine => plan.DispatchList(machine).Rows.Count()));
            foreach (var (resource, page) in instance.Resources.Zip(plan.ResourceLists()))
            {
                var expected = result.Schedule.Where(operation => Holds(instance, operation, resource.Id));
                Assert.Equal(
                    expected.Select(operation => $"{operation.Machine} {operation.Job}").Distinct().Order(),
                    page.Rows.Select(row => $"{row[2]} {row[3]}").Distinct().Order());
            }
        }
    }

    private static bool Holds(Instance instance, Operation operation, string resource)
    {
        var job = instance.Jobs.Single(one => one.Id == operation.Job);
        var step = job.Steps?.Where((one, s) => (one.Id ?? $"{s + 1}") == operation.Step).Single();
        return job.Needs.Concat(step?.Needs ?? []).Concat(instance.Machines.Single(one => one.Id == operation.Machine).Needs).Any(
            need => need.Resource == resource && (need.During == HeldDuring.Block || operation.SetupStart < operation.Start));
    }

    private static Result Solved()
    {
        var problem = new Problem(Shop);
        var schedule = new Schedule([[0], [0]], null, [[0], [4]]) { Steps = [[0], [1]] };
        return new ResultTranslation(problem).ToResult("test", [problem.Evaluate(schedule)]);
    }
}
