namespace Coterie.Contracts.Options;

/// <summary>
/// Declares a property as an option. Its name, initial value, range and help become the flag, the JSON field or query parameter,
/// the environment variable of a setting, the validation and the OpenAPI schema.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class OptionAttribute(string help) : Attribute
{
    public string Help => help;

    public double Above { get; set; } = double.NaN;

    public double AtLeast { get; set; } = double.NaN;

    public double Below { get; set; } = double.NaN;

    public double AtMost { get; set; } = double.NaN;

    /// <summary>The most characters of a text. 0 for no limit.</summary>
    public int MaxLength { get; set; }

    /// <summary>Whether the number counts bytes, and so may be written as <c>512MB</c>.</summary>
    public bool Bytes { get; set; }

    public string[]? Choices
    {
        get => field ?? ReadChoices();
        set;
    }

    /// <summary>
    /// Names a static property that lists the choices, as <c>Namespace.Type.Property, Assembly</c>. A client that lacks the assembly
    /// takes any text, and leaves the check to the server.
    /// </summary>
    public string? ChoicesFrom { get; set; }

    /// <summary>Whether the setting comes only from the environment, since other users of a machine can read its command lines.</summary>
    public bool Secret { get; set; }

    /// <summary>For an option of a method, the first version of the kernels that knows it. Older silos would ignore or refuse it.</summary>
    public int Kernels { get; set; }

    private string[]? ReadChoices()
    {
        if (ChoicesFrom?.Split(", ") is not [var member, var assembly])
        {
            return null;
        }

        int lastDot = member.LastIndexOf('.');
        Type? owner = Type.GetType($"{member[..lastDot]}, {assembly}", throwOnError: false);
        return (string[]?)owner?.GetProperty(member[(lastDot + 1)..])!.GetValue(null);
    }
}

/// <summary>Declares a record of options as a method.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class MethodAttribute(string name, string help) : Attribute
{
    public string Name => name;

    public string Help => help;

    public bool IsDefault { get; set; }

    /// <summary>For a job method, the first version of the kernels that has it.</summary>
    public int Kernels { get; set; }
}
