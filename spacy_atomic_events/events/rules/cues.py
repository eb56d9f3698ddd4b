"""The function words and governing verbs that the graph's rules look for."""

import numpy as np

from ...kernels.modality import Cue
from ...kernels.ngrams import Table
from ...text.reader import Reader
from ...text.words import Words
from .connectives import CLASSES

CONNECTIVE_SHIFT = 16  # the bits above those of Cue hold a class of connectives

_WORDS = {
    Cue.FUTURE: (
        "将 将要 将会 将于 将在 即将 行将 必将 终将 快要 就要 会 不会 就会 也会 还会 才会 都会 定于 预定 预计 "
        "预期 预料 有待 等待"
    ),
    Cue.INTENDED: (
        "计划 拟 拟定 拟将 拟以 拟向 拟于 打算 准备 想 想要 不想 希望 期望 期待 盼望 渴望 欲 意欲 有意 无意 "
        "愿 愿意 不愿 不愿意 肯 不肯 决定 决心 决意 试图 企图 力图 意图 力争 争取 力求 寻求 谋求 筹划 筹备 "
        "酝酿 考虑 承诺 答应 同意 扬言 威胁 发誓 为了 以便 以求 以期 旨在 拒绝 放弃"
    ),
    Cue.REQUIRED: (
        "必须 须 必需 务必 应 应该 应当 理应 该 不该 不应 需 需要 无需 无须 不必 不用 要求 责令 命令 下令 "
        "敦促 督促 呼吁 建议 提议 请 请求 劝 禁止 严禁 不得 不准 不许 不要 别 勿 请勿 切勿 不宜 最好 得"
    ),
    Cue.POSSIBLE: (
        "可能 不可能 很可能 有可能 也许 或许 兴许 或将 有望 恐怕 恐 大概 似乎 好像 说不定 未必 不一定 疑似 涉嫌 "
        "据传 传闻 可以 可 能 能够 估计 猜 猜测 推测 怀疑 担心 害怕 以为 以免 避免 防止"
    ),
    Cue.CONDITIONAL: (
        "如果 如 若 若是 如若 倘若 假如 假若 假设 假使 要是 一旦 只要 除非 万一 即使 即便 就算 哪怕 要不是 否则"
    ),
    Cue.QUESTION: "是否 能否 会否 可否 是不是 有没有 会不会 能不能 要不要 难道 莫非",
    Cue.NEGATOR: (
        "不 没 没有 未 无 非 别 勿 莫 甭 尚未 并未 从未 从没 还没 仍未 暂未 未曾 不曾 未能 没能 未予 不予 "
        "并不 并非 绝不 决不 从不 永不 毫不 不再 不太 不大 不够 不会 不能 不可 不可能 不要 不得 不准 不许 不该 "
        "不应 不必 不用 不宜 不想 不愿 不愿意 不肯 不敢 无法 没法 无需 无须 无意 请勿 切勿"
    ),
    Cue.DONE: "已 已经 业已 早已 曾 曾经 刚 刚刚 终于 未能 没能 得以",
    Cue.ASKS: "? 吗",
    Cue.WILL: "要",
    Cue.LATER: "明天 明日 明早 明晚 明晨 后天 明年 后年 下周 下月 下个月 下星期 下次 今后 未来 将来 日后 届时",
    Cue.CAUSATIVE: (
        "让 使 使得 令 叫 派 派遣 请 邀请 要求 命令 责令 劝 逼 迫使 促使 鼓励 帮 帮助 协助 允许 禁止 委托 "
        "号召 呼吁 敦促 带领 安排"
    ),
    Cue.SAYS: (
        "说 称 表示 认为 指出 宣布 强调 透露 声称 报道 告诉 问 回答 觉得 知道 发现 相信 显示 表明 介绍 承认 否认"
    ),
    Cue.PAUSE: ", ;",
    Cue.COLON: ":",
    Cue.PERSON: "我 他 她 他们 她们",
}


class Cues:
    def __init__(self, reader: Reader) -> None:
        bits: dict[int, int] = {}
        for bit, words in (*_WORDS.items(), *((i << CONNECTIVE_SHIFT, own) for i, own in enumerate(CLASSES) if own)):
            for form in reader.hash_words(words.split()).tolist():
                bits[form] = bits.get(form, 0) | int(bit)
        self._reader = reader
        self._table = Table(np.array(list(bits), np.uint32), np.array(list(bits.values()), np.int32))
        self._de = Table(reader.hash_words(["的", "之"]), np.ones(2, np.int32))

    def __reduce__(self) -> tuple[type, tuple[Reader]]:
        return Cues, (self._reader,)

    def of(self, words: Words) -> np.ndarray:
        """Each word's bits."""
        return self._table.look_up(words.forms)

    def is_de(self, words: Words) -> np.ndarray:
        return self._de.has(words.forms)
