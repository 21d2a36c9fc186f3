"""What mail programs and their users write around a notice, in English and German."""

import re

from caparse.read.cues import word_set


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


SENDER = _pattern(r"(?:from|von|absender) ?:")
SUBJECT = _pattern(r"(?:subject|betreff) ?:")
HEADER = _pattern(
    r"(?:from|von|absender|sender|sent|gesendet(?: am)?|date|datum|received|empfangen|to|an|b?cc"
    r"|(?:blind)?kopie(?: \(b?cc\))?|reply[- ]to|antwort an|subject|betreff|importance|priority|priorität"
    r"|wichtigkeit|sensitivity|vertraulichkeit|categories|kategorien|attachments?|anlagen?|anhang|anhänge"
    r"|organi[sz]ation|message-id|follow up flag|flag status|x-[\w-]+) ?:"
)
SENT_BY_MAIL = _pattern(r"\w@\w|^(?:sent|gesendet)\b|^(?:date|datum) ?:.*\d:\d\d")
"""What tells a mail's header from the head of a letter."""

FORWARDED = _pattern(
    r"[-_= ]*(?:(?:begin |end of |end )?(?:original|forwarded) (?:message|e-?mail)|original-?nachricht"
    r"|(?:ursprüngliche|weitergeleitete|(?:anfang|ende) der weitergeleiteten) (?:nachricht|e-?mail))[-_=: ]*"
    r"|(?:on|am) (?=.*\d)(?=.*(?:\d:\d\d|@)).{6,160}(?:wrote|schrieb.{0,120}) ?:"
    r"|\S.{0,80}<\S+@\S+> (?:wrote|writes|schrieb(?: am .{6,60})?|hat am .{6,60} geschrieben) ?:"
)
GREETING = _pattern(
    r"(?:dear|hi|hello|hey|hallo|liebe[rs]?|sehr geehrte[rs]?|moin|servus|good (?:morning|afternoon|evening)"
    r"|guten (?:morgen|tag|abend))(?:,? [^\W\d][\w.'-]*){0,4} ?[,!:]?"
)
CLOSING = _pattern(
    r"--|(?:(?:many )?thanks(?: and| &|,) )?(?:with )?(?:(?:kind|best|warm)(?:est)? )?(?:regards|wishes),?"
    r"|(?:yours )?(?:sincerely|faithfully),?|(?:best|cheers|(?:many )?thanks|thank you|br|danke"
    r"|vielen dank)[,!]?|(?:danke und )?(?:mit )?(?:(?:freundliche|beste|viele|liebe|herzliche"
    r"|schöne)[nm]? )?gr(?:ü|ue|u)(?:ß|ss)(?:en?)?,?|(?:mfg|vg|lg),?"
)
SMALL_PRINT = _pattern(
    r"(?:\[?(?:caution|warning|achtung|extern(?:al)?|disclaimer|confidentiality notice"
    r"|hinweis)\]?:? )*(?:(?:this|the information (?:contained )?in this|the contents? of this) (?:e-?mail"
    r"|message|communication)|(?:diese|der inhalt dieser) (?:e-?mail|nachricht)|sent from my"
    r"|von meinem .{2,30} gesendet|get outlook for|you (?:are )?receiv\w+ this|sie erhalten diese"
    r"|to unsubscribe|unsubscribe|if you no longer wish|if you are not the|wenn sie nicht der"
    r"|please consider the environment|please do not reply|bitte antworten sie nicht)"
)
"""How a mail's small print opens."""
ABOUT_THE_MAIL = _pattern(
    r"confidential|privileged|recipient|addressee|sender\b|unauthori[sz]ed|in error|virus|subscribed"
    r"|unsubscribe|outside (?:of )?(?:the|our|your) organi|click|automatically generated"
    r"|generated automatically|not reply|sent from my|outlook for|the environment|disclos|vertraulich"
    r"|adressat|empfänger|absender|unbefugt|unerlaubt|irrtümlich|abonniert|abmelden|abbestellen|außerhalb"
    r"|klicken|automatisch (?:erstellt|generiert|erzeugt)|antworten sie nicht|von meinem"
)
"""What each sentence of the small print speaks of."""

POINTER = _pattern(
    r"(?:please |bitte )?(?:(?:find|see) (?:the )?(?:attach|enclos)|(?:attached|enclosed)\b|anbei\b"
    r"|beigefügt\b|(?:im|in der|als) (?:anhang|anlage)\b|siehe (?:anhang|anlage))"
)
RESERVATION = _pattern(
    r"[;\ufffd]|\b(?:no|not|but|however|although|only|instead|note that|ignore|nicht|kein\w*|aber|jedoch|nur"
    r"|statt)\b|n't|cancel|withdr|correct|revis|amend|postpon|wrong|abgesagt|zurück|korr|verschob|geändert"
    r"|falsch"
)
"""What makes a pointer to an attachment more than that."""

SMALL_TALK = word_set(
    """
    a about action advance all an and any arrived as attached attachment attention below book booking came
    can check circular circulars colleagues corporate could do document enclosed enter eurex everyone file
    find following for forward forwarded forwarding from further fw fwd fya fyi got handle have here i if in
    info information is it just kindly know latest let look mail many me message morning need needful new
    note notice of on our out pdf please pls process processing questions re read received records reference
    regarding review see sent system take team thank thanks that the there this to today today's us we with
    yesterday you your aktuelle als an anbei anhang anlage ansehen anschauen bearbeiten bearbeitung bei
    beigefügt bitte buchen dank danke das dem den der die dies diese dieses dir du ein eine einmal erfassen
    erhalten erledigen es euch eurer finden findest findet folgende fragen für gerne gestern heute heutige
    hier ich ihnen ihr ihre ihrer im ist kam kannst kapitalmaßnahme kapitalmaßnahmeinformation kenntnis
    kenntnisnahme könnt kurz mal melden mir mit mitteilung morgen nachricht neue prüfen prüfung
    rundschreiben rückfragen s sende senden sie siehe u um und uns unten verarbeiten vielen vom von voraus
    weiteren weitergeleitet wir z zk zu zum zur
    """
)
"""Words of which no sentence can be made that changes a notice."""
