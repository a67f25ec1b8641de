using System.Globalization;
using OrleansSched.Search.Islands;

namespace OrleansSched.Search.Runs;

/// <summary>A method's parameters for one run.</summary>
internal sealed class ParameterValues
{
    private readonly Dictionary<string, string> values;

    /// <summary>The defaults, overridden by what the user gave.</summary>
    /// <exception cref="InputException">A name or a value is not allowed.</exception>
    public ParameterValues(IReadOnlyList<Parameter> parameters, IReadOnlyDictionary<string, string>? given = null)
    {
        values = parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Default);
        foreach (var (name, value) in given ?? new Dictionary<string, string>())
        {
            var parameter = Names.Choose(name, parameters, known => known.Name, "parameter");
            values[parameter.Name] = parameter.Checked(value);
        }
    }

    /// <summary>A parameter as text.</summary>
    public string Text(Parameter parameter) => values[parameter.Name];

    /// <summary>A parameter as a number.</summary>
    public double Number(Parameter parameter) => double.Parse(Text(parameter), CultureInfo.InvariantCulture);
}
