using System.Runtime.InteropServices;
using System.Text;
using Google.OrTools.ModelBuilder;
using OrleansSched.Search.Solvers;

namespace OrleansSched.Tests;

public sealed class ModelExportTests
{
    private delegate int ReadModel(nint highs, [MarshalAs(UnmanagedType.LPUTF8Str)] string path);

    private delegate double ObjectiveValue(nint highs);

    [Theory]
    [InlineData("Bektur")]
    [InlineData("Tarakçı")]
    [InlineData("Özçelik")]
    [InlineData("Saraç")]
    [InlineData(null)]
    public void A_model_read_back_has_the_true_optimum(string? paper) => Assert.All(Enumerable.Range(0, 4), seed =>
    {
        var problem = paper is null ? RandomInstances.Problem(seed, 3, 2) : PaperShapes.Problem(paper, seed, 3);
        AssertOptimum(Optimum(problem, EverySchedule.Front(problem)), new ModelExport(problem, isGeneral: paper is null));
    });

    [Fact]
    public void A_model_of_a_graph_shop_read_back_has_the_true_optimum() => Assert.All(Enumerable.Range(0, 8), seed =>
    {
        var problem = RandomGraphShops.Problem(seed, 4, Ingredients.Pauses | Ingredients.Waiting | Ingredients.Clock);
        AssertOptimum(Optimum(problem, EveryGraphSchedule.Front(problem)), new ModelExport(problem));
    });

    /// <summary>The paper's front is (0, 160) and (6, 120).</summary>
    [Theory]
    [InlineData(160, 0)]
    [InlineData(159.9, 6)]
    public void A_limit_selects_a_point_of_the_front(double energy, double tardiness) => AssertOptimum(
        tardiness,
        new ModelExport(Cases.Problem("tarakci-3"), new Dictionary<Objective, decimal> { [Objective.Energy] = (decimal)energy }));

    [Fact]
    public void A_limit_on_another_objective_is_refused()
    {
        var limits = new Dictionary<Objective, decimal> { [Objective.Makespan] = 9 };
        var fault = Assert.Throws<InputException>(() => new ModelExport(Cases.Problem("tarakci-3"), limits));
        Assert.StartsWith("limit on makespan: it is not among the objectives", fault.Message, StringComparison.Ordinal);
    }

    /// <summary>The least weighted sum, or else the least first objective.</summary>
    private static double Optimum(Problem problem, IReadOnlyList<Solution> front) => (double)(problem.Goal.Mode == Mode.Weighted
        ? front[0].Values.Select((units, i) => (problem.Instance.Weights?[i] ?? 1) * problem.ToValue(i, units)).Sum()
        : problem.ToValue(0, front[0].Values[0]));

    private static void AssertOptimum(double expected, ModelExport export)
    {
        Assert.Equal(expected, ByHighs(export, ModelFormat.Lp), 1e-3);
        Assert.Equal(expected, ByHighs(export, ModelFormat.Mps), 1e-3);
        using var mps = new MemoryStream();
        export.Write(ModelFormat.Mps, mps);
        var model = new Google.OrTools.ModelBuilder.Model();
        var scip = new Solver("scip");
        Assert.True(model.ImportFromMpsString(Encoding.ASCII.GetString(mps.ToArray())));
        Assert.Equal(SolveStatus.OPTIMAL, scip.Solve(model));
        Assert.Equal(expected, scip.ObjectiveValue, 1e-3);
    }

    private static double ByHighs(ModelExport export, ModelFormat format)
    {
        static T Function<T>(string name) =>
            Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(HighsLibrary.Load(), name));
        var folder = Directory.CreateTempSubdirectory();
        var highs = HighsLibrary.Create();
        try
        {
            var path = Path.Combine(folder.FullName, $"model.{Names.Of(format)}");
            using (var file = File.Create(path))
            {
                export.Write(format, file);
            }

            Assert.Equal(0, HighsLibrary.SetOption(highs, "output_flag\0"u8.ToArray(), "false\0"u8.ToArray()));
            Assert.Equal(0, Function<ReadModel>("Highs_readModel")(highs, path));
            Assert.Equal(0, HighsLibrary.Run(highs));
            return Function<ObjectiveValue>("Highs_getObjectiveValue")(highs);
        }
        finally
        {
            HighsLibrary.Destroy(highs);
            folder.Delete(recursive: true);
        }
    }
}
