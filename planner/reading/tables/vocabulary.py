"""The usual headers, in English, Spanish, Portuguese, French and German."""

import re
from collections.abc import Hashable, Iterable

from planner.reading.tables.headers import PER_HOUR, PERCENT, SECONDS_IN, Term, Vocabulary, names_for, wording
from planner.settings.definitions import SETTINGS, Kind

_COUNT = (
    "number no nr num nb nbr nombre numero n cantidad cant quantidade qtd qtde qty anzahl count total sum"
)
_CALLS = (
    "calls call contacts contact interactions conversations llamadas contactos interacciones chamadas "
    "ligacoes contatos appels anrufe kontakte"
)
NOT_INBOUND = (
    r"outbound|outgoing|out|ob|dialer|dialler|internal|intern[aeo]?s?|intra\w*|extn|salientes?|salida|"
    r"saida|sainte|efetuadas?|sortante?s?|ausgehend\w*|abgehend\w*|uscita|uitgaand"
)
INBOUND = r"inbound|incoming|in|ib|entrante?s?|entrada|recebidas?|eingehend\w*|ankommend\w*|entrata|inkomend"
OTHER_CHANNELS = (  # planned as calls are, in a table that has none
    r"(?:web|live) ?chats?|chats?|sessions?|messages?|e ?mails?|tickets?|cases|conversations|mensajes"
)
_FORECAST = (
    "forecast forecasted fcst fc predicted projected planned expected estimated actual actuals previstas "
    "previsto previstos prevista prevision pronostico pronosticadas previsao prevus prevu prognose"
)
_MEAN = "average avg mean medio media promedio moyen moyenne mittlere durchschnittliche durchschn ø"
_TOTAL = "total sum tot totale gesamt summe"
_NAME = "name id nombre nome nom"
CALL_COUNTS = ("calls", "attempts", "answered", "abandoned", "blocked")
USUAL_HANDLE_TIME = (30, 1800)  # seconds; a mean outside these is more likely a wrong column or unit


def _count(*tiers: str) -> Term:
    return Term(*tiers, extra=f"{_COUNT} {_CALLS}", units=())


def _mean_time(*tiers: str) -> Term:
    of_totals = [f"{mean} total {each}" for mean in ("avg", "average") for each in tiers[0].split(",")]
    more = ",".join(of_totals), tiers[0].replace(" time", " duration")
    return Term(*tiers, *more, extra=f"{_MEAN} {_FORECAST} inbound incoming", units=SECONDS_IN)


def _total_time(phrases: str, more: str) -> Term:
    totals = ",".join(f"{total} {phrase}" for total in _TOTAL.split() for phrase in phrases.split(","))
    return Term(f"{totals},{more}", totals.replace(" time", " duration"), units=SECONDS_IN)


_HANDLE = (
    "handle time, handling time, handled time, handle, call handle time, call handling time, "
    "service time, tiempo operacion, tiempo gestion, tiempo atencion, tempo atendimento, "
    "temps traitement, duree traitement, bearbeitungszeit, bearbeitungsdauer"
)
_TALK = (
    "talk time, talk, call talk time, acd time, tiempo conversacion, tiempo hablado, tempo conversacao, "
    "tempo falado, temps conversation, duree conversation, duree communication, gesprachszeit, gesprachsdauer"
)
_WRAP = (
    "wrap, wrap up, wrap time, wrap up time, acw, acw time, after call work, after call work time, "
    "after contact work, post llamada, tiempo post llamada, pos atendimento, tempo pos atendimento, "
    "post appel, temps post appel, nachbearbeitung, nachbearbeitungszeit, call wrap up time, "
    "tiempo administrativo, clerical, clerical time"
)
_HOLD = "hold, hold time, tiempo retencion, temps mise attente, haltezeit"

_SPELLINGS = {
    "calls": Term(
        "offered, offer, calls offered, contacts offered, contacts queued, calls queued, nco, volume, "
        "call volume, contact volume, offered volume, calls received, received, calls presented, presented, "
        "arrivals, call arrivals, first attempts, contacts, call count, llamadas, volumen, volumen llamadas, "
        "recibidas, recibidos, ofrecidas, ofrecidos, llamadas recibidas, llamadas ofrecidas, contactos, "
        "chamadas, ligacoes, contatos, volume chamadas, recebidas, oferecidas, chamadas recebidas, "
        "chamadas oferecidas, ligacoes recebidas, appels, volume appels, appels recus, appels offerts, "
        "appels presentes, recus, offerts, anrufe, anrufvolumen, anrufaufkommen, angeboten, "
        "angebotene anrufe, kontakte, contacts received, interactions, volumetria, notrufe, "
        "interactions offered, conversations offered, "
        "forecast, prediction, pronostico, prevision, previsao, prognose",
        "inbound, incoming, inbound calls, incoming calls, contacts incoming, inbound volume, entrantes, "
        "llamadas entrantes, chamadas entrantes, appels entrants, eingehende anrufe",
        "demand, yhat, demanda",
        extra=f"{_COUNT} {_FORECAST} vol emergency 112 911 999",
        units=(PER_HOUR,),
    ),
    "erlangs": Term(
        "erlang, erl, offered load, offered traffic, traffic intensity",
        extra=f"{_FORECAST} offered traffic load workload intensity trafico trafego trafic verkehr",
        units=(),
    ),
    "scheduled": Term(
        "rostered, programados, escalados, planifies, eingeplant",
        extra=f"{_COUNT} people heads headcount operators",
        units=(),
    ),
    "attempts": _count("intentos, tentativas, tentatives, versuche, anrufversuche"),
    "answered": _count(
        "answer, calls answered, contestadas, contestados, atendidas, atendidos, repondus, decroches, "
        "angenommen, angenommene, beantwortet, beantwortete",
        "handled, calls handled, nch, acd, acd calls, traites, bearbeitet, bearbeitete",
    ),
    "abandoned": _count(
        "abandon, abandons, aban, abn, abandonadas, abandonados, abandonos, abandonnes, aufgelegt, "
        "abgebrochen, abgebrochene"
    ),
    "blocked": _count("bloqueadas, bloqueados, bloques, dissuades, blockiert, besetzt"),
    "operators": Term(
        "agents, staffed, staff, staffing, agents staffed, staffed agents, agent count, net agents, "
        "scheduled agents, scheduled staff, agents available, agents logged, agents on duty, call takers, "
        "pos staff, positions staffed, headcount, agentes, operadores, asesores, atendentes, "
        "agentes conectados, agentes logados, operateurs, conseillers, effectif, effectifs, agenten, "
        "mitarbeiter, besetzung",
        extra=f"{_COUNT} {_MEAN} planned actual",
        units=(),
    ),
    "interval_minutes": Term(
        "interval length, interval duration, period length, duracion intervalo, duracao intervalo, "
        "duree intervalle, intervalllange, intervalldauer",
        units=SECONDS_IN,
    ),
    "handle_time": _mean_time(
        f"aht, acht, tmo, tma, cct, dmt, {_HANDLE}",
        "call duration, call length, duracion llamada, duree appel, duracao chamada, anrufdauer, "
        "average duration, avg duration, duracion media, duracao media, duree moyenne",
    ),
    "patience": _mean_time("caller patience, paciencia, geduld"),
    "answer_target": Term("service level target, service level goal, sl target, sla target", units=()),
    "shrinkage": Term("shrinkage rate, shrink, reductores", units=(PERCENT,)),
    "max_occupancy": Term("maximum occupancy", units=(PERCENT,)),
    "min_operators": Term("min agents, minimum agents, minimum operators, minimum staff", units=()),
}
_UNITS_OF = {Kind.DURATION: SECONDS_IN, Kind.MINUTES: SECONDS_IN, Kind.SHARE: (PERCENT,)}

INPUTS: Vocabulary = {
    **{name: Term(units=_UNITS_OF.get(setting.kind, ())) for name, setting in SETTINGS.items()},
    **_SPELLINGS,
    "required_operators": Term(
        "required agents, req agents, agents needed, operators needed, staff needed, required staff, "
        "required, needed, agentes requeridos, agentes necesarios, agentes necessarios, agents requis, "
        "agents necessaires, personalbedarf",
        units=(),
    ),
}
"""Every setting, and the result that planners also work out for themselves."""

HANDLE_TIME_PARTS: Vocabulary = {
    "total_handle_time": _total_time(_HANDLE, "contact handle time, gesamtbearbeitungszeit"),
    "talk_time": _mean_time(f"att, dmc, average agent interaction time, {_TALK}"),
    "wrap_time": _mean_time(f"average after contact work time, {_WRAP}"),
    "hold_time": _mean_time(f"average customer hold time, {_HOLD}"),
    "total_talk_time": _total_time(_TALK, "agent interaction time"),
    "total_wrap_time": _total_time(_WRAP, "after contact work time"),
    "total_hold_time": _total_time(_HOLD, "customer hold time"),
}

GROUP = Term(
    "queue, skill, split, split skill, skill group, call group, agent group, hunt group, csq, grupo, cola, "
    "fila, habilidad, groupe, file attente, competence, gruppe, warteschlange",
    "site, centre, center, location, team, line, service, department, campaign, portfolio, channel, lob, "
    "line business, sitio, sede, centro, equipo, servicio, campana, equipe, servico, campanha, standort, "
    "group id, queue id, skill id, site id",
    extra="name nombre nome nom",
    units=(),
)

_LOCAL = "local utc gmt call"
TIMES: Vocabulary = {
    "start": Term(
        "date time, timestamp, interval start, interval start time, start time, start date time, "
        "period start, started, started at, begin, from, fecha hora, fecha y hora, inicio, hora inicio, "
        "data hora, data e hora, date heure, date et heure, debut, heure debut, zeitstempel, zeitpunkt, "
        "beginn, startzeit, datum uhrzeit, datum zeit, von",
        extra=_LOCAL,
        units=(),
    ),
    "date": Term("start date, interval date, row date, ds, fecha, data, datum", extra=_LOCAL, units=()),
    "time": Term("time day, hora, horario, heure, horaire, uhrzeit, zeit", extra=_LOCAL, units=()),
    "interval": Term(
        "time interval, period, time period, slot, time slot, half hour, quarter hour, intervalo, franja, "
        "franja horaria, tramo, periodo, faixa horaria, intervalle, tranche, tranche horaire, creneau, "
        "periode, intervall, zeitraum, zeitintervall",
        units=(),
    ),
    "hour": Term("hr, hour day, hour beginning, hour starting, start hour, stunde", extra=_LOCAL, units=()),
    "minute": Term("minuto", units=()),
    "year": Term("ano, annee, jahr", units=()),
    "month": Term("month name, month number, month no, month year, mes, mois, monat", units=()),
    "day": Term("day month, day number, dia, jour, tag", units=()),
    "week": Term("week number, week no, iso week, semana, semaine, woche, kw", units=()),
    "weekday": Term("day week, day name, dow, dia semana, jour semaine, wochentag", units=()),
    "end": Term(
        "end time, interval end, interval end time, interval ending, period end, hour ending, to, until, "
        "fin, hora fin, heure fin, fim, hora fim, ende, bis",
        units=(),
    ),
}

CALL_LOG: Vocabulary = {
    "caller": Term(
        "caller id, caller number, calling number, calling party, ani, cli, customer id, customer, phone, "
        "phone number, customer phone number, from number, telefono, llamante, cliente, telefone, appelant, "
        "numero appelant, anrufer, rufnummer",
        "src, source, from",
    ),
    "outcome": Term("disposition, result, call result, call outcome, resultado, resultat, ergebnis"),
    "wait": Term(
        "wait time, waiting time, queue time, q time, queue duration, espera, tiempo espera, tempo espera, "
        "attente, temps attente, wartezeit"
    ),
    "handle_time": Term(f"ser time, {_HANDLE}", _TALK),
    "operator": Term("agent, server, agente, operador, atendente, operateur, conseiller", extra=_NAME),
    "call_id": Term("contact id, conversation id, unique id, ucid, id llamada, id chamada, id appel"),
    "group": GROUP,
}
"""Enough of a call log's headers to find it in a file. Its times are found as any table's are."""

SHIFT_LIST: Vocabulary = {
    "shift": Term("turno, vacation, poste, schicht, dienst", extra=_NAME),
    "hours": Term("length, duration, shift length, horas, duracion, duracao, heures, duree, stunden, dauer"),
    "cost": Term("coste, costo, custo, cout, kosten"),
    "days": Term("weekdays, dias, jours, tage"),
    "max_count": Term(),
    "break_after_hours": Term(),
    "break_minutes": Term(),
    "break_window_hours": Term(),
}
"""Enough of a shift list's headers to find it in a file."""

_PERSON = Term(
    "name, employee, agent, operator, dispatcher, telecommunicator, staff member, persona, nombre, nome, "
    "nom, mitarbeiter",
    "people, staff, id, who",
    extra="name full id",
)
PEOPLE_LIST: Vocabulary = {
    "person": _PERSON,
    "group": Term("queue, skill, site"),
    "shifts": Term("allowed shifts"),
    "min_hours": Term("minimum hours, min weekly hours", extra="per week"),
    "max_hours": Term("maximum hours, max weekly hours", extra="per week"),
    "min_rest_hours": Term("rest hours, minimum rest hours"),
    "max_days_on": Term("maximum days on, max consecutive days"),
    "min_days_on": Term("minimum days on, min consecutive days"),
    "min_days_off": Term("minimum days off, min consecutive days off"),
    "max_weekends": Term("maximum weekends"),
}
REQUEST_LIST: Vocabulary = {
    "person": _PERSON,
    "date": Term("day, fecha, data, datum"),
    "request": Term("request type, wish", "type, kind"),
    "shift": SHIFT_LIST["shift"],
    "weight": Term(),
}


_HANDLE_WORDS = re.compile(r"\b(?:aht|tmo|tma|dmt|handl\w+ times?|bearbeitungszeit)\b")
_MEASURES = re.compile(
    r"\b(?:service level|sla?|asa|occupancy|utili[sz]ation|abandon\w*|share|distribution|variance|accuracy"
    r"|nivel servic[io]+|niveau service|servicelevel|ocupac\w+|occupation|auslastung)\b"
)


def names_a_measure(title: str) -> bool:
    """Whether a title is that of a report's figure, such as the service level, and not of the calls."""
    return _is_about(_MEASURES, title)


def mentions_handle_time(title: str) -> bool:
    return _is_about(_HANDLE_WORDS, title)


def _is_about(subject: re.Pattern[str], title: str) -> bool:
    words = wording(title).words
    return bool(subject.search(" ".join(words))) and {*_CALLS.split(), "volume"}.isdisjoint(words)


def is_input(header: Hashable) -> bool:
    """Whether a header stands for a setting, or for a part of one."""
    return bool(names_for(header, INPUTS) or names_for(header, HANDLE_TIME_PARTS))


def says_mean(header: Hashable) -> bool:
    return not set(wording(header).words).isdisjoint(f"{_MEAN} aht acht att tmo tma cct dmt dmc".split())


def mentions(pattern: str, header: Hashable) -> bool:
    """Whether some words of a header, one after the other, match the pattern."""
    return bool(re.search(rf"\b(?:{pattern})\b", " ".join(wording(header).words)))


def counts_outbound(headers: Iterable[Hashable]) -> list[Hashable]:
    """Those such as `Outbound` and `Internal Calls`."""
    plain_words = {*_COUNT.split(), *_CALLS.split(), "volume"}
    rests = {header: " ".join(set(wording(header).words) - plain_words) for header in headers}
    return [header for header, rest in rests.items() if re.fullmatch(NOT_INBOUND, rest)]
