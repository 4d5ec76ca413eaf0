using System.Security;
using System.Text.RegularExpressions;
using Coterie.Formats.Attributes;

namespace Coterie.Formats.Xml;

/// <summary>
/// XML 1.0 cannot hold most control characters even as references, so they are spelt <c>_x001B_</c>, as Office
/// documents do.
/// </summary>
internal static partial class XmlText
{
    public static string Escape(string text)
    {
        string allowed = Forbidden().Replace(text, match => $"_x{(int)match.Value[0]:X4}_");

        // A reader would turn plain tabs and line ends in an attribute into spaces.
        return Blank().Replace(SecurityElement.Escape(allowed), match => $"&#{(int)match.Value[0]};");
    }

    public static string Restore(string text) => Spelt().Replace(text, match => $"{(char)Convert.ToInt32(match.Groups[1].Value, 16)}");

    public static string TypeOf(WrittenField field) =>
        field.Type switch { FieldType.Integer => "long", FieldType.Real => "double", FieldType.Boolean => "boolean", _ => "string" };

    [GeneratedRegex(@"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]|_(?=x(00[01][0-9A-F]|005F|FFF[EF]))")]
    private static partial Regex Forbidden();

    [GeneratedRegex("_x(00[01][0-9A-F]|005F|FFF[EF])_")]
    private static partial Regex Spelt();

    [GeneratedRegex(@"[\t\r\n]")]
    private static partial Regex Blank();
}
