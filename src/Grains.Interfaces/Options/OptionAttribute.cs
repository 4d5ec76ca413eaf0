namespace Coterie;

/// <summary>
/// Declares a property as an option. Its name, initial value, range and help become the flag, the JSON field or query parameter,
/// the environment variable of a setting, the validation and the OpenAPI schema.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OptionAttribute(string help) : Attribute
{
    public string Help => help;

    public double Above { get; set; } = double.NaN;

    public double AtLeast { get; set; } = double.NaN;

    public double Below { get; set; } = double.NaN;

    public double AtMost { get; set; } = double.NaN;

    /// <summary>Whether the number counts bytes, and so may be written as <c>512MB</c>.</summary>
    public bool Bytes { get; set; }

    public string[]? Choices { get; set; }

    /// <summary>Whether the setting comes only from the environment, since other users of a machine can read its command lines.</summary>
    public bool Secret { get; set; }
}

/// <summary>Declares a record of options as a method.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class MethodAttribute(string name, string help) : Attribute
{
    public string Name => name;

    public string Help => help;

    public bool IsDefault { get; set; }
}
