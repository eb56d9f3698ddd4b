"""What a verb or an adverb implies about the event that it governs."""

import re
from enum import Enum, auto

from .folding import any_of, words


class Governs(Enum):
    DENIES = auto()  # if it is so, its content is not
    OPENS = auto()  # its content is left open
    ENTAILS = auto()  # its content is so just if it is so
    PRESUMES = auto()  # its content is so either way
    FINDS = auto()  # as ENTAILS, but finding nothing is only evidence
    SAYS = auto()  # its content is its agent's claim


DENYING = words(
    "否认 辟谣 驳斥 否决 终止 中止 停止 暂停 放弃 拒绝 回绝 婉拒 谢绝 取消 撤销 撤回 叫停 搁置 搁浅 阻止 制止 谎称 "
    "诈称 假称 伪称 假装 佯装 谎报 误以为 误传 误认为 误报 诬陷 诬告 诬称 忘记 忘了 忘 懒得 免于 免遭 幸免 无缘 错失"
)
OPENING = words(
    "计划 打算 准备 筹划 筹备 酝酿 谋划 策划 密谋 考虑 希望 期望 期待 盼望 渴望 想 想要 有意 意图 企图 试图 尝试 力图 "
    "争取 力争 寻求 谋求 决定 决心 决意 承诺 答应 保证 同意 约定 扬言 威胁 发誓 立志 主张 提议 建议 呼吁 号召 要求 "
    "请求 申请 敦促 督促 责令 判令 命令 下令 勒令 劝 劝说 邀请 鼓励 允许 准许 批准 核准 授权 禁止 反对 避免 防止 确保 "
    "等待 预计 预期 预测 预料 预言 估计 猜 猜测 推测 怀疑 质疑 担心 担忧 害怕 以为 假设 想象 梦见 涉嫌 指控 被控 控告 "
    "指称 诉称 举报 被指 传 传出 传言 传闻 传说 据传 网传 盛传 相传 风传 谣传 听说 问 询问 商讨 洽谈 商谈 讨论 推迟 "
    "延期 暂缓"
)
_BY_KIND = {
    Governs.DENIES: DENYING,
    Governs.OPENS: OPENING,
    Governs.ENTAILS: words(
        "造成 导致 致 致使 使 使得 令 引起 引发 迫使 促使 完成 实现 开始 继续 成功 是 有 存在 发生 出现"
    ),
    Governs.PRESUMES: words("知道 知 得知 获悉 明白 意识到 注意到 想到 料到 记得 后悔 庆幸 在乎 介意 隐瞒"),
    Governs.FINDS: words("发现 看到 看见 见 见到 查明 查出 检出 测出"),
    Governs.SAYS: words(
        "说 称 表示 认为 指出 指 宣布 宣称 声称 坚称 自称 辩称 声明 强调 透露 披露 报道 报导 告诉 告知 介绍 承认 坦承 "
        "坦言 证实 确认 回应 回复 回答 答复 解释 补充 公告 公布 通报 报告 显示 表明 提到 写道 说道 记载 认定 相信 觉得 "
        "批评 指责 回忆 供述 交代 反映 爆料 抱怨 重申 警告 发文 估算 统计"
    ),
}
GOVERNS = {word: kind for kind, listed in _BY_KIND.items() for word in listed}

# Predicates that themselves say "there is not".
ABSENCE = words("不含 无 没 没有 未 并无 尚无 暂无 毫无 未有 不存在 未见")

# Each of these is found in the text, so that it counts whether or not the model made an event of it.
NEARLY = words("差点 差一点 险些 险遭 险被 差些")
NOBODY = words("无人员 无一人 没有人 未有人 未见人 没人 没有任何人")
ALLEGED = words("涉嫌 疑似 被指 被控 被疑")
RUMOURED = words("传言 传闻 据传 网传 盛传 相传 风传 谣传 传说 据说 听说 有消息称 有消息指 有消息说 市场消息 传")
FAILED = words(
    "失败 告吹 未果 未遂 未成 不成 流产 落空 泡汤 夭折 被否 被拒 遭拒 遭否 被驳回 不实 不属实 系谣言 是谣言 为谣言"
)
ENDED = words("终止 中止 取消 搁浅 搁置 叫停")
_CUES = DENYING - words("忘 忘了") | NEARLY | NOBODY | ALLEGED | RUMOURED | FAILED
CUE = re.compile(any_of(_CUES))

# The end of a phrase that makes the event inside it a mere prospect: 收购工厂的计划.
PROSPECT = re.compile(
    any_of(
        "计划 方案 预案 草案 议案 意向 意愿 意图 打算 想法 传闻 传言 谣言 说法 可能 可能性 风险 申请 请求 要求 建议 "
        "提议 承诺 目标 机会 能力 权利 义务 指控 嫌疑"
    )
    + "$"
)
