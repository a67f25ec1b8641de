using OrleansSched.Search;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Cli;

/// <summary>A method with its parameters, written <c>NAME</c> or <c>NAME:PARAM=VALUE:…</c>.</summary>
internal sealed record Contender(string Label, Method Method, IReadOnlyDictionary<string, string> Parameters)
{
    /// <exception cref="InputException">The method or a parameter is not known, or a value is not allowed.</exception>
    public static Contender Parse(string text, string option)
    {
        var parts = text.Split(':', StringSplitOptions.TrimEntries);
        var method = Names.Choose(parts[0], Methods.All, known => known.Name, option);
        var parameters = new SortedDictionary<string, string>(StringComparer.Ordinal);
        try
        {
            foreach (var setting in parts.Skip(1))
            {
                var (name, value) = setting.Split('=', 2) is [var left, var right]
                    ? (left, right)
                    : throw new InputException($"\"{setting}\" has no value. Write {method.Name}:NAME=VALUE.");
                parameters[name] = value;
            }

            _ = new ParameterValues(method.Parameters, parameters);
        }
        catch (InputException fault)
        {
            throw fault.In($"{option} {text}");
        }

        return new(string.Join(':', [method.Name, .. parameters.Select(pair => $"{pair.Key}={pair.Value}")]), method, parameters);
    }

    /// <summary>Finds a refusal now, and not after hours of other runs.</summary>
    /// <exception cref="InputException">The method refuses the problem.</exception>
    public void CheckAccepts(Problem problem, SolveOptions options)
    {
        var run = new RunSettings(problem, options.Seed, new ParameterValues(Method.Parameters, Parameters))
        {
            Islands = options.Islands,
            Time = options.Time,
            Evaluations = options.Evaluations,
        };
        if (Method.WhyRefuses(run) is { } reason)
        {
            throw InputException.At(Label, $"{reason}");
        }
    }
}
