"""Whose fault a mail server's refusal is.

The reply code does not say: 550 means both "no such user" and "relaying denied". The enhanced
status code (RFC 3463) and the wording do. What neither settles is taken for the server's fault,
because a letter that is kept can still be sent.
"""

import re
import smtplib
from dataclasses import dataclass
from enum import Enum, auto

_ADDRESS = re.compile(r"<?[^\s<>]+@[^\s<>]+>?:? ?")
_LONGEST_REPLY = 300
# A bad, unknown, moved or disabled mailbox. 5.1.7 and 5.1.8 are about the sender's address.
_BAD_MAILBOX = re.compile(r"\b5\.(?:1\.(?:[12346]|10)|2\.1)\b")
_BAD_MAILBOX_IN_WORDS = re.compile(
    r"""no\ such\ (?:user|mailbox|recipient|address|domain) | no\ mailbox | not\ a\ valid
    | (?:unknown|invalid|bad|unroute?able)\ (?:user|recipient|mailbox|address)
    | (?:user|recipient|mailbox|account|address|domain)\ (?:is\ |was\ )?
      (?:unknown|not\ found|unavailable|disabled|does\ ?n[o']t\ exist)
    | 5\.4\.1\ recipient\ address\ rejected""",
    re.VERBOSE,
)
_FULL_MAILBOX = re.compile(r"\b[45]\.2\.2\b|mailbox (?:is )?full")
_OF_THE_SENDER = re.compile(
    r"sender|send ?as|sending|submission|relay(?:ing)? (?:access )?(?:denied|not)|to relay"
    r"|authenticat|starttls|daily|\b5\.4\.5\b"
)


class Fault(Enum):
    #: The address will never take it.
    RECIPIENT = auto()
    #: The address may take it later.
    RECIPIENT_FOR_NOW = auto()
    #: The server's settings or limits, though other letters may pass.
    SERVER = auto()
    #: Nothing more will pass on this connection.
    CONNECTION = auto()


@dataclass(frozen=True)
class Refusal:
    fault: Fault
    #: The server's words without any address, so that they can be stored and shown.
    reply: str


def judge(error: OSError) -> Refusal:
    """Classify an error of `smtplib` or of the socket."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, text = next(iter(error.recipients.values()))
        reply = _reply(code, text)
        return Refusal(_fault_at_recipient(code, reply.casefold()), reply)
    if isinstance(error, smtplib.SMTPDataError):
        reply = _reply(error.smtp_code, error.smtp_error)
        return Refusal(_fault_at_content(reply.casefold()), reply)
    if isinstance(error, smtplib.SMTPResponseException):
        return Refusal(Fault.CONNECTION, _reply(error.smtp_code, error.smtp_error))
    return Refusal(Fault.CONNECTION, str(error) or type(error).__name__)


def _fault_at_recipient(code: int, reply: str) -> Fault:
    if code == 421:
        return Fault.CONNECTION
    if _OF_THE_SENDER.search(reply):
        return Fault.SERVER
    if code >= 500 and (_BAD_MAILBOX.search(reply) or _BAD_MAILBOX_IN_WORDS.search(reply)):
        return Fault.RECIPIENT
    if _FULL_MAILBOX.search(reply):
        return Fault.RECIPIENT if code >= 500 else Fault.RECIPIENT_FOR_NOW
    return Fault.SERVER


def _fault_at_content(reply: str) -> Fault:
    """By now the server has taken the recipient, so a full mailbox may be the sender's own."""
    if _OF_THE_SENDER.search(reply) or "quota" in reply:
        return Fault.CONNECTION
    return Fault.RECIPIENT if _BAD_MAILBOX.search(reply) else Fault.SERVER


def _reply(code: int, text: bytes | str) -> str:
    words = text.decode(errors="replace") if isinstance(text, bytes) else text
    return " ".join(f"{code} {_ADDRESS.sub('', words)}".replace("\0", "").split())[:_LONGEST_REPLY]
