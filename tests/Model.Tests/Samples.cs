using System.Text;

namespace OrleansSched.Tests;

internal static class Samples
{
    /// <summary>Reads JSON in which single quotes stand for double ones.</summary>
    public static Instance Json(string text) => Read(text.Replace('\'', '"')).Instance;

    public static InstanceFile Read(string text, string? format = null, int number = 1) =>
        InstanceFile.Read(Encoding.UTF8.GetBytes(text), "sample", format, number);

    public static string Write(Instance instance)
    {
        using var stream = new MemoryStream();
        InstanceJsonWriter.Write(instance, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static string Write(Result result)
    {
        using var stream = new MemoryStream();
        ResultJson.Write(result, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static decimal Value(Instance instance, Objective objective, Schedule schedule)
    {
        var problem = new Problem(instance with { Objectives = [objective], Weights = null });
        return problem.ToValue(0, problem.Evaluate(schedule).Values[0]);
    }

    /// <summary>The result of a schedule, after a trip through its file.</summary>
    public static Result Saved(Problem problem, Schedule schedule)
    {
        using var file = new MemoryStream();
        ResultJson.Write(new ResultTranslation(problem).ToResult("test", [problem.Evaluate(schedule)]), file);
        return ResultJson.Read(file.ToArray());
    }
}
