using OrleansSched.Search.Auto;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Papers;

namespace OrleansSched.Search;

/// <summary>Every <c>--algorithm</c>.</summary>
public static class Methods
{
    /// <summary>The methods, the default first.</summary>
    public static IReadOnlyList<Method> All { get; } =
    [
        new AutoMethod(),
        new ExactMethod(),
        new EnumerateMethod(),
        new EpsilonMethod(),
        .. PaperMethods.All,
    ];

    /// <summary>The method with this name.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Method Named(string name) => Names.Choose(name, All, method => method.Name, "--algorithm");
}
