using System.Globalization;

namespace Coterie.Formats.Attributes;

/// <summary>A value is a string, a double, or an array of terms.</summary>
public static class AttributeValue
{
    /// <summary>As text that is read back as the same value.</summary>
    public static string Show(object value) => value switch
    {
        double number => number.ToString(CultureInfo.InvariantCulture),
        string[] terms => TermList.Write(terms),
        _ => (string)value,
    };
}
