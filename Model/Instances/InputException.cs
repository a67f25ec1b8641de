namespace OrleansSched.Model;

/// <summary>A fault in what the user gave. Its message names the place and the cure.</summary>
public sealed class InputException : Exception
{
    /// <summary>A fault whose message says all.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    /// <summary>The place with which the message begins, if it has one.</summary>
    internal string? Place { get; private init; }

    /// <summary>A fault at a place, such as <c>jobs[3].due</c> or <c>line 7</c>.</summary>
    internal static InputException At(string place, FormattableString problem) =>
        new($"{place}: {FormattableString.Invariant(problem)}") { Place = place };

    /// <summary>A fault at a place, and what to do about it.</summary>
    internal static InputException At(string place, FormattableString problem, string cure) => At(place, $"{problem} {cure}");

    /// <summary>The same fault, with the name of the file that holds it.</summary>
    internal InputException In(string file) => new($"{file}: {Message}", this);
}
