using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace Coterie.Contracts.Options;

public enum OptionKind
{
    Text,
    Switch,
    Whole,
    Real,
    Seconds,

    /// <summary>A list of vertices. As one text, it is a JSON array.</summary>
    Names,
}

/// <summary>One declared option. A <c>label</c> is its name as the user wrote it, for error messages.</summary>
public sealed class OptionInfo
{
    private readonly PropertyInfo _property;
    private readonly Type _type;

    public OptionInfo(PropertyInfo property, OptionAttribute declared, object defaults)
    {
        _property = property;
        Declared = declared;
        _type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        Name = JsonNamingPolicy.CamelCase.ConvertName(property.Name);
        Flag = "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(property.Name);
        Kind = KindOf(_type);
        Default = Get(defaults);
    }

    public string Name { get; }

    public string Flag { get; }

    public string Variable => "COTERIE_" + JsonNamingPolicy.SnakeCaseUpper.ConvertName(Name);

    public OptionAttribute Declared { get; }

    public OptionKind Kind { get; }

    public object? Default { get; }

    /// <summary>Whether the option can be left unsaid, as well as be true or false.</summary>
    public bool HasThreeStates => _property.PropertyType == typeof(bool?);

    /// <summary>What a value must be, such as "a number above 0 and below 1".</summary>
    public string Requirement
    {
        get
        {
            string noun = Kind switch
            {
                OptionKind.Text when Declared.MaxLength > 0 => $"text of at most {Declared.MaxLength} characters",
                OptionKind.Text => Declared.Choices is { } choices ? "one of " + string.Join(", ", choices) : "text",
                OptionKind.Switch => "true or false",
                OptionKind.Whole => Declared.Bytes ? "a size" : "a whole number",
                OptionKind.Seconds => "a number of seconds",
                OptionKind.Names =>
                    $"a list of at most {NameList.MostNames:N0} names, none empty, with at most {NameList.MostCharacters:N0} characters",
                _ => "a number",
            };
            (string Words, double Value)[] bounds =
                [("above", Declared.Above), ("at least", Declared.AtLeast), ("below", Declared.Below), ("at most", Declared.AtMost)];
            string range = string.Join(" and ", bounds.Where(b => !double.IsNaN(b.Value)).Select(b => $"{b.Words} {Show(b.Value)}"));
            if (range.Length == 0)
            {
                return noun;
            }

            return range.StartsWith("at ", StringComparison.Ordinal) ? $"{noun} of {range}" : $"{noun} {range}";
        }
    }

    /// <summary>As much of a user's text as a message repeats.</summary>
    public static string Shorten(string text) => text.Length > 60 ? text[..60] + "…" : text;

    /// <summary>The value as JSON would hold it: a time is its seconds.</summary>
    public object? Get(object options) => _property.GetValue(options) switch { TimeSpan time => time.TotalSeconds, var value => value };

    public string Show(object? value) => value switch
    {
        bool on => on ? "true" : "false",
        int or long or double when Declared.Bytes => Quantities.FormatBytes(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    public void Set(object options, string text, string label) => _property.SetValue(options, Parse(text) ?? throw Refuse(label, text));

    public void Set(object options, JsonElement value)
    {
        bool fits = value.ValueKind switch
        {
            JsonValueKind.String when Kind is OptionKind.Real => value.ToString().Contains('/'),
            JsonValueKind.String => Kind is OptionKind.Text or OptionKind.Seconds,
            JsonValueKind.Number => Kind is OptionKind.Whole or OptionKind.Real or OptionKind.Seconds,
            JsonValueKind.True or JsonValueKind.False => Kind is OptionKind.Switch,
            JsonValueKind.Array => Kind is OptionKind.Names,
            _ => false,
        };
        if (value.ValueKind != JsonValueKind.Null)
        {
            Set(options, fits ? value.ToString() : throw Refuse(Name, value.GetRawText()), Name);
        }
    }

    public void Validate(object options)
    {
        if (Get(options) is { } value && !Allows(value))
        {
            throw Refuse(Name, Show(value));
        }
    }

    private object? Parse(string text)
    {
        object? value = Kind switch
        {
            OptionKind.Text => Declared.Choices is null ? text : SpellChoice(text),
            OptionKind.Switch => text.ToLowerInvariant() switch { "true" or "1" or "" => true, "false" or "0" => false, _ => null },
            OptionKind.Whole => ParseWhole(text),
            OptionKind.Names => NameList.Parse(text),
            OptionKind.Seconds => Quantities.ParseSeconds(text),
            _ => Quantities.ParseNumber(text) ?? ParseRatio(text),
        };
        if (value is null || !Allows(value))
        {
            return null;
        }

        return Kind == OptionKind.Seconds ? TimeSpan.FromSeconds((double)value) : value;
    }

    /// <summary>A separator may be given as its sign.</summary>
    private static string SpellChoice(string text) => text switch
    {
        "," => "comma",
        ";" => "semicolon",
        "\t" or "\\t" => "tab",
        "|" => "bar",
        " " => "space",
        _ => text.ToLowerInvariant(),
    };

    private static OptionKind KindOf(Type type) => type switch
    {
        _ when type == typeof(string) => OptionKind.Text,
        _ when type == typeof(bool) => OptionKind.Switch,
        _ when type == typeof(double) => OptionKind.Real,
        _ when type == typeof(TimeSpan) => OptionKind.Seconds,
        _ when type == typeof(IReadOnlyList<string>) => OptionKind.Names,
        _ => OptionKind.Whole,
    };

    private static double? ParseRatio(string text) =>
        text.Split('/') is [var top, var bottom] ? Quantities.ParseNumber(top) / Quantities.ParseNumber(bottom) : null;

    private object? ParseWhole(string text)
    {
        long? whole = ParseLong(text);
        if (_type == typeof(long))
        {
            return whole;
        }

        return whole is >= int.MinValue and <= int.MaxValue ? (int)whole.Value : null;
    }

    private long? ParseLong(string text)
    {
        if (long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long exact))
        {
            return exact;
        }

        double? real = Declared.Bytes ? Quantities.ParseBytes(text) : Quantities.ParseNumber(text);
        return real is > -9e18 and < 9e18 && double.IsInteger(real.Value) ? (long)real.Value : null;
    }

    private bool Allows(object value)
    {
        if (value is string text && Declared.MaxLength > 0)
        {
            return text.Length <= Declared.MaxLength;
        }

        if (value is string or bool)
        {
            return Declared.Choices?.Contains(value) ?? true;
        }

        if (value is IReadOnlyList<string> names)
        {
            return NameList.Allows(names);
        }

        // An unset bound is NaN, with which every comparison is false.
        double number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
        return double.IsFinite(number)
            && !(number <= Declared.Above || number < Declared.AtLeast || number >= Declared.Below || number > Declared.AtMost);
    }

    private CoterieException Refuse(string label, string value) =>
        new(ErrorCodes.InvalidOption, $"{label} must be {Requirement}, not {(value.Length is 0 ? "nothing" : Shorten(value))}.");
}
