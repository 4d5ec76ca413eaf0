namespace Coterie.Formats.Graphs;

/// <summary>How well a format explains the start of a file. A later member outweighs all before it.</summary>
public enum Evidence
{
    None,

    /// <summary>Nothing speaks for the format, but nearly any text could be in it.</summary>
    Possible,

    /// <summary>The first lines have the format's shape, which a plain table may have too.</summary>
    Shape,

    /// <summary>The cells agree with each other as they must in the format, and as they would seldom do by chance.</summary>
    Content,

    /// <summary>The file has one of the format's extensions.</summary>
    Extension,

    /// <summary>The text opens in the format's syntax, perhaps after comments, as no plain table does.</summary>
    Syntax,

    /// <summary>The file says itself that it is in the format.</summary>
    Signature,
}
